import * as Effect from "effect/Effect";
import { attempt, attemptPromise } from "../../../errors/attempt.js";
import { defined } from "../../../errors/defined.js";
import type { Location, TypedsetError } from "../../../errors/errors.js";
import { chooseColumns } from "../../../files/csv-columns.js";
import { type CsvLayout, surveyCsv } from "../../../files/csv-layout.js";
import { csvSettings } from "../../../files/csv-options.js";
import { FileMemo } from "../../../files/file-memo.js";
import type { LocalFile } from "../../../files/local-file.js";
import type { CsvSource } from "../../../plan/source.js";
import { type DataType, types } from "../../../types/data-type.js";
import type { Scoped, Table } from "../../backend.js";
import { declaredReader, inferredReader } from "./csv-cells.js";
import { findBadCell, findCell, isReaderFailure } from "./csv-faults.js";
import { csvScan } from "./csv-scan.js";
import type { FileHost } from "./file-host.js";
import { findRow } from "./find-row.js";
import { inferTypes } from "./infer-types.js";
import { scanSql } from "./scan.js";

const layouts = new FileMemo<CsvLayout>();
const inferences = new FileMemo<readonly DataType[]>();

/**
 * Opens a CSV file. Its structure is checked here, before DuckDB sees it: that reader drops extra
 * empty cells, and invalid UTF-8 can make it give up the whole database.
 */
export function openCsv(file: LocalFile, source: CsvSource, host: FileHost): Scoped<Table> {
  return Effect.gen(function* () {
    const { wanted } = source;
    const settings = yield* attempt(() => csvSettings(source.options));
    const { delimiter, nullValues } = settings;
    const layout = yield* layouts.remember(
      file,
      delimiter,
      attemptPromise((signal) => surveyCsv(file, delimiter, signal)),
    );
    const chosen = yield* attempt(() => chooseColumns(file, layout.firstRow, settings, wanted));
    const scan = yield* csvScan(file, layout, settings, host);

    const width = layout.firstRow.cells.length;
    const rules = { ...layout, nullValues, timeZone: host.timeZone };
    const inferred =
      wanted === undefined && settings.inferSchema
        ? yield* inferences.remember(file, settings, inferTypes(scan, width, rules, host))
        : undefined;
    const columns = chosen.map((column, i) => {
      const declared = wanted?.[i]?.type ?? types.string;
      const reader = inferred
        ? inferredReader(column.index, defined(inferred[i]), rules)
        : declaredReader(column.index, declared, rules);
      return { ...column, ...reader, declared };
    });
    const cellTypes = new Array<string>(width).fill("VARCHAR");
    for (const { index, scanType } of columns) cellTypes[index] = scanType;

    const table: Table = {
      description: `csv ${file.name}`,
      fields: columns.map(({ name, type }) => ({ name, type, nullable: true })),
      from: scanSql(scan, cellTypes),
      columns: columns.map(({ sql }) => sql),
    };

    const locate = (column: number, value: string | null): Effect.Effect<Location> =>
      Effect.gen(function* () {
        const row = yield* findRow(table, column, value, host);
        if (row === undefined) return { file: file.name };
        const cell = { row, index: defined(columns[column]).index };
        const found = yield* attemptPromise((signal) => findCell(file, settings, cell, signal));
        return { file: file.name, ...found };
      }).pipe(Effect.orElseSucceed(() => ({ file: file.name })));

    const diagnose = (error: TypedsetError): Effect.Effect<TypedsetError | undefined> => {
      if (wanted === undefined || !isReaderFailure(error)) return Effect.succeed(undefined);
      return attemptPromise((signal) => findBadCell(file, settings, columns, signal)).pipe(
        Effect.catch(Effect.succeed),
      );
    };

    return { ...table, locate, diagnose };
  });
}
