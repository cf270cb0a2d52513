import type { Field } from "../types/data-type.js";
import { delimiterAdvice } from "./csv-delimiter.js";
import { headerNames, matchHeader, positionalNames } from "./csv-header.js";
import type { FirstRow } from "./csv-layout.js";
import type { CsvSettings } from "./csv-options.js";
import { excerpt, fileFault } from "./file-fault.js";
import type { LocalFile } from "./local-file.js";

/** A column of the table, and which cell of each row holds it. */
export interface CsvColumn {
  readonly name: string;
  readonly index: number;
}

/** The columns to read: those that a schema wants, in its order, or else all that the file has. */
export function chooseColumns(
  file: Pick<LocalFile, "name">,
  { cells, text, isTitle }: Pick<FirstRow, "cells" | "text" | "isTitle">,
  { header, delimiter }: CsvSettings,
  wanted: readonly Field[] | undefined,
): CsvColumn[] {
  const names = wanted?.map((field) => field.name);
  const wantsOneColumn = names?.length === 1 && (!header || names[0] === cells[0]);
  const advice = delimiterAdvice(text, delimiter);
  if (cells.length === 1 && advice !== undefined && !wantsOneColumn) {
    const otherwise = "If it does have one column, give a schema that says so.";
    throw fileFault(file, `it has only one column. ${advice} ${otherwise}`);
  }
  if (header && isTitle && !names?.includes(cells[0] ?? "")) {
    const problem = `its first row, ${excerpt(text)}, is a title and not a header.`;
    throw fileFault(
      file,
      `${problem} Remove the lines above the header, or pass { header: false }.`,
    );
  }
  if (names === undefined) {
    const own = header ? headerNames(cells) : positionalNames(cells.length);
    return own.map((name, index) => ({ name, index }));
  }
  if (header) {
    const indexes = matchHeader(file.name, cells, names);
    return names.map((name, i) => ({ name, index: indexes[i] ?? i }));
  }
  if (names.length !== cells.length) {
    throw fileFault(
      file,
      `its rows have ${cells.length} cells, but the schema has ${names.length} columns. ` +
        (advice ?? "With { header: false }, the schema lists every column, in order."),
    );
  }
  return names.map((name, index) => ({ name, index }));
}
