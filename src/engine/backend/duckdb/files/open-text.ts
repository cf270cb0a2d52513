import * as Effect from "effect/Effect";
import { attemptPromise } from "../../../errors/attempt.js";
import { CR, LF } from "../../../files/file-fault.js";
import { FileMemo } from "../../../files/file-memo.js";
import { lineChunks } from "../../../files/line-chunks.js";
import type { LocalFile } from "../../../files/local-file.js";
import { types } from "../../../types/data-type.js";
import type { Scoped, Table } from "../../backend.js";
import type { FileHost } from "./file-host.js";
import { findRow } from "./find-row.js";
import { plainCopy } from "./plain-copy.js";
import { isNameable, type Scan, scanColumn, scanSql } from "./scan.js";

/** DuckDB reads lines as CSV of one column, which takes a delimiter that the text lacks. */
const RARE_CHARACTER = "\x1f";

interface TextLayout {
  /** Whether every line ends with LF alone, and none holds the rare character. */
  readonly plain: boolean;
  /** At least the bytes of the longest line. */
  readonly longestLine: number;
}

const layouts = new FileMemo<TextLayout>();

/** Opens a text file, as one row for each line. */
export function openText(file: LocalFile, host: FileHost): Scoped<Table> {
  return Effect.gen(function* () {
    const survey = attemptPromise((signal) => surveyText(file, signal));
    const { plain, longestLine } = yield* layouts.remember(file, null, survey);
    const inPlace = plain && isNameable(file.path);
    const scan: Scan = {
      path: inPlace ? file.path : yield* plainCopy(file, host, (stop) => quotedLines(file, stop)),
      delimiter: RARE_CHARACTER,
      quoted: !inPlace,
      header: false,
      lineEnd: "\\n",
      longestRow: inPlace ? longestLine : longestLine * 2 + 2,
      parallel: inPlace,
    };
    const table: Table = {
      description: `text ${file.name}`,
      fields: [{ name: "value", type: types.string, nullable: false }],
      from: scanSql(scan, ["VARCHAR"]),
      columns: [`coalesce(${scanColumn(0)}, '')`],
    };
    return {
      ...table,
      locate: (column: number, value: string | null) =>
        Effect.map(findRow(table, column, value, host), (line) => ({ file: file.name, line })),
    };
  });
}

async function surveyText(file: LocalFile, signal: AbortSignal): Promise<TextLayout> {
  let [plain, longestLine, isFirst] = [true, 0, true];
  for await (const { bytes, offset } of lineChunks(file, signal)) {
    // DuckDB mishandles an empty line right after a byte-order mark.
    if (isFirst && offset > 0 && bytes[0] === LF) plain = false;
    plain &&= !bytes.includes(CR) && !bytes.includes(RARE_CHARACTER);
    longestLine = Math.max(longestLine, bytes.length);
    isFirst = false;
  }
  return { plain: plain && !isFirst, longestLine };
}

async function* quotedLines(file: LocalFile, signal: AbortSignal): AsyncGenerator<string> {
  for await (const { bytes } of lineChunks(file, signal)) {
    const lines = bytes
      .toString()
      .replaceAll('"', '""')
      .split(/\r\n?|\n/);
    if (lines.at(-1) === "") lines.pop();
    yield `"${lines.join('"\n"')}"\n`;
  }
}
