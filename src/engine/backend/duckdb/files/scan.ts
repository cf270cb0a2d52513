import { sep } from "node:path";
import { quote } from "../../../sql/duckdb/text.js";

/** A file that DuckDB's CSV reader is known to read exactly, and how it is spelt. */
export interface Scan {
  readonly path: string;
  /** One byte. */
  readonly delimiter: string;
  readonly quoted: boolean;
  readonly header: boolean;
  readonly lineEnd: "\\n" | "\\r\\n";
  readonly longestRow: number;
  /** If so, a thread that starts in the middle of the file cannot tell where a row starts. */
  readonly quotedLineBreaks: boolean;
}

const GLOB = /[*?[]/g;
const DEFAULT_LINE_BYTES = 2_000_000;

/** In a pattern, DuckDB takes a backslash for a folder's end, and nothing escapes it. */
export const isNameable = (path: string): boolean =>
  sep === "\\" || !path.includes("\\") || path.search(GLOB) < 0;

/** The name that a scan gives to the cell at an index. */
export const scanColumn = (index: number): string => `c${index}`;

/** The call that reads a file, with a DuckDB type for each cell of a row and nothing guessed. */
export function scanSql(scan: Scan, cellTypes: readonly string[]): string {
  const columns = cellTypes.map((type, index) => `${scanColumn(index)}: '${type}'`);
  const quoteMark = quote(scan.quoted ? '"' : "");
  // The margin is for a byte-order mark and a line end.
  const lineBytes = scan.longestRow + 16;
  const options = [
    quote(scan.path.replaceAll(GLOB, "[$&]")),
    `columns = {${columns.join(", ")}}`,
    `delim = ${quote(scan.delimiter)}, quote = ${quoteMark}, escape = ${quoteMark}`,
    `header = ${String(scan.header)}, new_line = '${scan.lineEnd}'`,
    `parallel = ${String(!scan.quotedLineBreaks)}`,
    "auto_detect = false, hive_partitioning = false, compression = 'none'",
    "allow_quoted_nulls = false",
    ...(lineBytes > DEFAULT_LINE_BYTES
      ? [`max_line_size = ${lineBytes}, buffer_size = ${lineBytes * 2}`]
      : []),
  ];
  return `read_csv(${options.join(", ")})`;
}
