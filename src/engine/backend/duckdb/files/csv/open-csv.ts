import * as Effect from "effect/Effect";
import { attempt, attemptPromise } from "../../../../errors/attempt.js";
import { defined } from "../../../../errors/defined.js";
import { chooseColumns, type Model } from "../../../../files/csv/csv-columns.js";
import { type CsvLayout, surveyCsv } from "../../../../files/csv/csv-layout.js";
import * as options from "../../../../files/csv/csv-options.js";
import { fileFault } from "../../../../files/file-fault.js";
import { FileMemo } from "../../../../files/file-memo.js";
import type { LocalFile } from "../../../../files/local-file.js";
import { isPart } from "../../../../files/part-files.js";
import type { CsvSource } from "../../../../plan/source.js";
import type { Field } from "../../../../types/data-type.js";
import type { Scoped } from "../../../backend.js";
import { asUtf8 } from "../as-utf8.js";
import { type CsvFile, likeRuns, partOf, tableOf } from "./csv-runs.js";
import { csvScan } from "./csv-scan.js";
import { surveyorsOf } from "./csv-surveyors.js";
import type { FileHost } from "../file-host.js";
import type { Files, FileTable } from "../file-table.js";
import { readCells } from "./read-cells.js";
import { stackTables } from "../stack-tables.js";

const MOST_LAYOUTS = 10_000;
const FILES_AT_ONCE = 4;

const layouts = new FileMemo<CsvLayout | undefined>(MOST_LAYOUTS);

/**
 * Opens CSV files. Their structure is checked here, before DuckDB sees it: that reader drops extra
 * empty cells, and invalid UTF-8 can make it give up the whole database.
 */
export function openCsv(files: Files, source: CsvSource, host: FileHost): Scoped<FileTable> {
  return Effect.gen(function* () {
    const { wanted } = source;
    const settings = yield* attempt(() => options.csvSettings(source.options));
    const surveyed = yield* surveyAll(files, settings, wanted, host);

    const opened: CsvFile[] = [];
    let model: Model | undefined;
    for (const [index, { file, layout }] of surveyed.entries()) {
      if (layout === undefined) continue;
      const cells = layout.cells.slice(0, wanted ? undefined : layout.columnCount);
      const columns = yield* attempt(() => chooseColumns(file, { cells }, settings, wanted, model));
      model ??= { file: file.name, names: columns.map(({ name }) => name) };
      opened.push({ file, index, layout, columns, scan: yield* csvScan(file, layout, host) });
    }
    if (opened.length === 0) return yield* fileFault(files[0], whyEmpty(files, settings));

    const runs = likeRuns(opened);
    const tables = yield* readCells(runs.map(partOf), settings, wanted, host);
    const more = files.length > 1 ? ` and ${files.length - 1} more` : "";
    const table = stackTables(
      `csv ${files[0].name}${more}`,
      runs.map((run, i) => tableOf(run, defined(tables[i]))),
    );
    const dependsOnOthers =
      tables.some(({ borrowed }) => borrowed) ||
      (settings.escape === undefined && surveyed.some(mayFollowSuit));
    return { ...table, dependsOnOthers };
  });
}

function whyEmpty(files: Files, { skipRows }: options.CsvSettings): string {
  const subject = files.length > 1 ? `it and the other ${files.length - 1} are` : "the file is";
  const but = skipRows ? ", but for the lines that skipRows passes over" : "";
  return `${subject} empty${but}. A CSV file has at least one row.`;
}

interface Surveyed {
  readonly file: LocalFile;
  readonly layout: CsvLayout | undefined;
}

/** A part of Spark's that escapes no quote parses either way, but has its backslashes doubled. */
const mayFollowSuit = ({ file, layout }: Surveyed): boolean =>
  isPart(file.name) && layout?.backslashes === true && layout.escape === '"';

/** The first file's failure is the one reported, however the surveys overlap. */
const inOrder = <A>(items: readonly A[], open: (item: A) => Scoped<Surveyed>): Scoped<Surveyed[]> =>
  Effect.flatMap(
    Effect.forEach(items, (item) => Effect.exit(open(item)), { concurrency: FILES_AT_ONCE }),
    (exits) => Effect.all(exits),
  );

function surveyAll(
  files: Files,
  settings: options.CsvSettings,
  wanted: readonly Field[] | undefined,
  host: FileHost,
): Scoped<Surveyed[]> {
  const key = JSON.stringify([settings, wanted]);
  const surveyors = surveyorsOf(host.workers);
  const survey = (file: LocalFile, likely: options.CsvEscape): Scoped<Surveyed> => {
    const own = options.settingsFor(file.name, settings);
    const pass = attemptPromise((signal) =>
      surveyCsv(file, own, wanted, likely, signal, surveyors),
    );
    const layout = layouts.remember(file, [key, likely, own === settings], pass);
    return Effect.map(layout, (found) => ({ file, layout: found }));
  };
  return Effect.gen(function* () {
    const all = yield* inOrder(files, (file) =>
      Effect.flatMap(asUtf8(file, settings, host), (text) => survey(text, '"')),
    );
    if (!all.some(({ file, layout }) => isPart(file.name) && layout?.escape === "\\")) return all;
    return yield* inOrder(all, (each) =>
      mayFollowSuit(each) ? survey(each.file, "\\") : Effect.succeed(each),
    );
  });
}
