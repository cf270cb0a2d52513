import type { Operand } from "../../dialect.js";
import { bind, mapList } from "../binding.js";
import { quote } from "../text.js";
import { atLeastZero, literalIn } from "./characters.js";

const isBinary = (value: Operand): boolean => value.type.kind === "binary";

/** The number of characters or bytes. */
export const sizeOf = (value: Operand): string =>
  `${isBinary(value) ? "octet_length" : "length"}(${value})`;

/** DuckDB cuts only text, so bytes are cut as pairs of hexadecimal digits. */
const cut = (value: Operand, skipped: string, count: string): string =>
  isBinary(value)
    ? `unhex(substr(hex(${value}), 2 * (${skipped}) + 1, 2 * least(${count}, ${sizeOf(value)})))`
    : `substr(${value}, ${skipped} + 1, ${count})`;

/** The first `count` characters or bytes. */
export const head = (value: Operand, count: string): string =>
  isBinary(value)
    ? `if(${count} IS NULL, NULL, ${cut(value, "0", atLeastZero(count))})`
    : cut(value, "0", atLeastZero(count));

/**
 * Spark's `substring`. A position before the start uses up some of `count`, where DuckDB's answer
 * depends on what it knows of the column.
 */
export function substring(value: Operand, position: Operand | string, count: string): string {
  const known = typeof position === "string" ? undefined : literalIn(position);
  if (typeof known === "number" && known >= 0 && !isBinary(value)) {
    return cut(value, String(Math.max(known - 1, 0)), atLeastZero(count));
  }
  const at = `CAST(${position} AS BIGINT)`;
  const start = `(${at} + CASE sign(${at}) WHEN 1 THEN -1 WHEN -1 THEN ${sizeOf(value)} ELSE 0 END)`;
  const left = atLeastZero(`(${count} + least(${start}, 0))`);
  return `if(${count} IS NULL, NULL, ${cut(value, atLeastZero(start), left)})`;
}

export function overlay(value: Operand, patch: Operand, position: Operand, count: Operand): string {
  const at = `CAST(${position} AS BIGINT)`;
  const after = `${at} + if(${count} < 0, ${sizeOf(patch)}, ${count})`;
  return `${head(value, `(${at} - 1)`)} || ${patch} || ${substring(value, after, "2147483647")}`;
}

/** `lpad` or `rpad`. With nothing to pad with, Spark only cuts. */
export function pad(name: string, value: Operand, size: Operand, filler: string): string {
  const padded = isBinary(value)
    ? `unhex(${name}(hex(${value}), 2 * ${size}, hex(${filler})))`
    : `${name}(${value}, ${size}, ${filler})`;
  return `if(${filler} = '', ${head(value, `${size}`)}, ${padded})`;
}

const overlapsItself = (text: string): boolean =>
  Array.from(text.slice(1), (_, i) => text.slice(i + 1)).some((end) => text.startsWith(end));

/** Spark's `substring_index`, which also counts delimiters that overlap. */
export function substringIndex(text: Operand, delimiter: Operand, count: Operand): string {
  const known = literalIn(delimiter);
  if (typeof known === "string" && known !== "" && !overlapsItself(known)) {
    const parts = `string_split(${text}, ${delimiter})`;
    const kept = `if(${count} < 0, ${parts}[${count}:], ${parts}[:${count}])`;
    return `array_to_string(${kept}, ${quote(known)})`;
  }
  const size = `length(${delimiter})`;
  const places = mapList(
    `generate_series(1, length(${text}))`,
    (i) => `if(substr(${text}, ${i}, ${size}) = ${delimiter}, ${i}, NULL)`,
  );
  const found = bind(
    `list_sort(list_distinct(${places}))[${count}]`,
    (at) =>
      `CASE WHEN ${at} IS NULL THEN ${text} WHEN ${count} > 0 THEN left(${text}, ${at} - 1) ` +
      `ELSE substr(${text}, ${at} + ${size}) END`,
  );
  return (
    `CASE WHEN ${text} IS NULL OR ${delimiter} IS NULL OR ${count} IS NULL THEN NULL ` +
    `WHEN ${count} = 0 OR ${delimiter} = '' THEN '' ELSE ${found} END`
  );
}
