const NARROWEST = 3;

/** The characters that Spark counts as two cells wide. */
const FULL_WIDTH =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;

const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
  "\b": "\\b",
  "\v": "\\v",
  "\x07": "\\a",
};

/** Spells out control characters, so that data can neither break a line nor steer a terminal. */
export const printable = (text: string): string =>
  text.replace(
    /\p{Cc}/gu,
    (char) => ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const widthOf = (text: string): number => text.length + (text.match(FULL_WIDTH)?.length ?? 0);

function cut(text: string, longest: number): string {
  if (longest <= 0 || text.length <= longest) return text;
  return longest < 4 ? text.slice(0, longest) : `${text.slice(0, longest - 3)}...`;
}

/**
 * A table as Spark's `show` prints it. `rows` may hold one more than `numRows`, to say that there
 * are more. With `truncate` 0, cells are whole and align left.
 */
export function tableText(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  numRows: number,
  truncate: number,
): string {
  const head = header.map(printable);
  const body = rows
    .slice(0, numRows)
    .map((row) => row.map((cell) => cut(printable(cell), truncate)));
  const widths = head.map((name, column) =>
    body.reduce(
      (most, row) => Math.max(most, widthOf(row[column] ?? "")),
      Math.max(NARROWEST, widthOf(name)),
    ),
  );
  const line = (cells: readonly string[]): string => {
    const padded = cells.map((cell, column) => {
      const padding = " ".repeat((widths[column] ?? 0) - widthOf(cell));
      return truncate > 0 ? padding + cell : cell + padding;
    });
    return `|${padded.join("|")}|`;
  };
  const border = `+${widths.map((width) => "-".repeat(width)).join("+")}+`;
  const footer =
    rows.length > numRows ? `only showing top ${numRows} ${numRows === 1 ? "row" : "rows"}` : "";
  return [border, line(head), border, ...body.map(line), border, footer].join("\n");
}
