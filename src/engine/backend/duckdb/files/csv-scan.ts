import * as Effect from "effect/Effect";
import { CsvCursor, LINE_END } from "../../../files/csv-cursor.js";
import type { CsvLayout } from "../../../files/csv-layout.js";
import type { CsvSettings } from "../../../files/csv-options.js";
import { walkRows } from "../../../files/csv-rows.js";
import type { LocalFile } from "../../../files/local-file.js";
import type { Scoped } from "../../backend.js";
import type { FileHost } from "./file-host.js";
import { plainCopy } from "./plain-copy.js";
import { isNameable, type Scan } from "./scan.js";

/** Points DuckDB at the file itself if it reads that exactly, and otherwise at a plain copy. */
export function csvScan(
  file: LocalFile,
  layout: CsvLayout,
  settings: CsvSettings,
  host: FileHost,
): Scoped<Scan> {
  const { longestRow } = layout;
  const { delimiter, header } = settings;
  const plainCells = /^[\t!-~]$/.test(delimiter) && !layout.padding;
  if (plainCells && hasPlainLines(layout) && isNameable(file.path)) {
    const lineEnd = layout.lineEnds === LINE_END.crlf ? "\\r\\n" : "\\n";
    const spelling = { delimiter, quoted: true, header, lineEnd } as const;
    const parallel = !layout.trickyQuotes && !layout.emptyLines;
    return Effect.succeed({ path: file.path, ...spelling, longestRow, parallel });
  }
  return Effect.map(
    plainCopy(file, host, (signal) =>
      plainRows(file, settings, plainCells ? asSpelt : respelt, signal),
    ),
    (path) => ({
      path,
      delimiter: plainCells ? delimiter : ",",
      quoted: true,
      header: false,
      lineEnd: "\\n",
      // At worst, a cell of one character gains two quotes, or each of its quotes is doubled.
      longestRow: longestRow * 2 + 2,
      parallel: false,
    }),
  );
}

/** Each condition rules out a spelling that DuckDB refuses or, worse, silently misreads. */
function hasPlainLines(layout: CsvLayout): boolean {
  const { firstRow, lineEnds } = layout;
  return (
    (lineEnds === LINE_END.lf || lineEnds === LINE_END.crlf) &&
    !firstRow.afterEmptyLines &&
    !/[\r\n]/.test(firstRow.text) &&
    !(firstRow.offset > 0 && firstRow.text.startsWith('"')) &&
    !(layout.emptyLines && (firstRow.cells.length === 1 || lineEnds === LINE_END.crlf))
  );
}

async function* plainRows(
  file: LocalFile,
  { delimiter, header }: CsvSettings,
  spell: (row: CsvCursor) => string,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const cursor = new CsvCursor(delimiter);
  const rows: string[] = [];
  let isHeader = header;
  const visit = (): boolean => {
    if (!isHeader) rows.push(`${spell(cursor)}\n`);
    isHeader = false;
    return false;
  };
  const walk = walkRows(file, cursor, visit, signal);
  try {
    while (!(await walk.next()).done) yield rows.splice(0).join("");
  } finally {
    await walk.return(undefined);
  }
}

const asSpelt = (row: CsvCursor): string => row.text;

const respelt = (row: CsvCursor): string => row.cells().map(plainCell).join(",");

const plainCell = (cell: string | null): string =>
  cell === null ? "" : `"${cell.replaceAll('"', '""')}"`;
