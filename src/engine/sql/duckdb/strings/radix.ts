import { bind, foldList, mapList } from "../binding.js";

import { fail } from "../text.js";

const DIGITS = "'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ'";
const [SIGN_BIT, RANGE] = [2n ** 63n, 2n ** 64n].map((it) => `CAST('${it}' AS HUGEINT)`) as [
  string,
  string,
];

/**
 * Spark's `conv`. It reads up to the first character that is no digit, into 64 bits that have a
 * sign only if `to` is negative.
 */
export function conv(text: string, from: string, to: string): string {
  const trimmed = `trim(${text}, ' ')`;
  const leading = `upper(regexp_extract(${trimmed}, '^-?([0-9A-Za-z]*)', 1))`;
  const values = mapList(
    `regexp_extract_all(${leading}, '.')`,
    (digit) => `nullif(least(instr(${DIGITS}, ${digit}) - 1, ${from}), ${from})`,
  );
  const overflow = fail(
    "ARITHMETIC_OVERFLOW",
    "In conv, '",
    { sql: text },
    "' needs over 64 bits.",
  );
  const size = bind(values, (all) =>
    foldList(
      `CAST(${all}[:coalesce(list_position(${all}, NULL), 0) - 1] AS HUGEINT[])`,
      "CAST(0 AS HUGEINT)",
      (sum, digit) => `least(${sum} * ${from} + ${digit}, ${RANGE})`,
    ),
  );
  const written = bind(size, (it) => {
    const [isNegative, isHigh] = [`starts_with(${trimmed}, '-')`, `${it} >= ${SIGN_BIT}`];
    const bits =
      `CASE WHEN ${it} = ${RANGE} THEN ${overflow} ` +
      `WHEN ${to} < 0 THEN if(${isHigh}, ${RANGE} - ${it}, ${it}) WHEN NOT ${isNegative} THEN ${it} ` +
      `WHEN ${isHigh} THEN ${RANGE} - 1 ELSE (${RANGE} - ${it}) % ${RANGE} END`;
    const sign = `if(${to} < 0 AND (${isNegative} OR ${isHigh}), '-', '')`;
    return `${sign} || ${bind(bits, (unsigned) => inBase(unsigned, `abs(${to})`))}`;
  });
  const isValid = `${from} BETWEEN 2 AND 36 AND (${to} BETWEEN 2 AND 36 OR ${to} BETWEEN -36 AND -2)`;
  return `CASE WHEN ${isValid} AND ${trimmed} <> '' THEN ${written} END`;
}

/** DuckDB writes only 63 bits, so the last digit is written apart. */
function inBase(value: string, base: string): string {
  const digits = (part: string): string => `to_base(CAST(${part} AS BIGINT), ${base})`;
  return `ltrim(${digits(`${value} // ${base}`)}, '0') || ${digits(`${value} % ${base}`)}`;
}
