import { csvHeader, IN_VALUES, needsQuotes, rowOfNulls } from "../../../files/csv/csv-quoting.js";
import { FORMULA_GUARD, FORMULA_STARTS } from "../../../files/formula-cells.js";
import type { CsvWriteSettings } from "../../../plan/sink.js";
import { exactText } from "../../../sql/duckdb/json/write.js";
import { quote } from "../../../sql/duckdb/text.js";
import type { DataType, Field } from "../../../types/data-type.js";
import type { Lines } from "./write-lines.js";

const inQuotes = (text: string): string => `'"' || replace(${text}, '"', '""') || '"'`;

/** A cell's text, or null for a null. */
function cell(value: string, type: DataType, settings: CsvWriteSettings): string {
  const { delimiter, nullValue, escapeFormulas } = settings;
  let text = exactText(value, type);
  const reasons = nullValue === "" ? [] : [(it: string) => `${it} = ${quote(nullValue)}`];
  if (type.kind === "string") {
    const pattern = quote(needsQuotes(delimiter).replaceAll("\\u{", "\\x{"));
    reasons.push((it) => `regexp_matches(${it}, ${pattern})`);
    if (escapeFormulas) {
      const starts = FORMULA_STARTS.map((start) => start.charCodeAt(0)).join(", ");
      text = `if(ascii(${value}) IN (${starts}), ${quote(FORMULA_GUARD)} || ${value}, ${value})`;
    }
  } else if (IN_VALUES.test(delimiter)) {
    reasons.push(() => "true");
  }
  if (reasons.length === 0) return text;
  return `if(${reasons.map((reason) => reason(text)).join(" OR ")}, ${inQuotes(text)}, ${text})`;
}

/** Rows as RFC 4180 spells them. */
export function csvLines(
  columns: readonly (readonly [sql: string, field: Field])[],
  settings: CsvWriteSettings,
  isOneFile: boolean,
): Lines {
  const { delimiter, nullValue } = settings;
  const fields = columns.map(([, field]) => field);
  const cells = columns.map(([sql, { type }]) => {
    const text = cell(sql, type, settings);
    return nullValue === "" ? text : `coalesce(${text}, ${quote(nullValue)})`;
  });
  // It takes a null for no text, and is faster than `concat_ws`.
  const sql = `concat(${cells.join(`, ${quote(delimiter)}, `)})`;
  const header = settings.header ? csvHeader(fields, settings) : undefined;
  if (nullValue !== "" || !fields.every(({ nullable }) => nullable)) return { sql, header };
  const isEmpty = columns.map(([value]) => `${value} IS NULL`).join(" AND ");
  const nulls = rowOfNulls(fields).join(delimiter);
  return {
    sql: `if(${isEmpty}, ${quote(nulls)}, ${sql})`,
    header,
    // Bare separators below a table pass for a spreadsheet's padding, whose last line has an end.
    unended: isOneFile && !nulls.includes('"') ? nulls : undefined,
  };
}
