import type { DataType } from "../../types/data-type.js";
import { bind } from "./binding.js";
import { storageType } from "./storage-type.js";

/** Spark ignores spaces and control characters around a value. */
const BLANK = "[\\x00-\\x20\\x7f]";
/** Java, which reads Spark's fractions, does not count DEL among them. */
export const JAVA_BLANK = "[\\x00-\\x20]";

export const trimmed = (text: string, blank = BLANK): string =>
  `regexp_replace(${text}, '^${blank}+|${blank}+$', '', 'g')`;
export const matches = (text: string, pattern: string): string =>
  `regexp_full_match(${text}, '${pattern}')`;
export const attempt = (text: string, type: DataType): string =>
  `TRY_CAST(${text} AS ${storageType(type)})`;

/** Binds the groups of a pattern by name. One that took no part is empty. No match gives null. */
export function withGroups<K extends string>(
  text: string,
  pattern: string,
  names: readonly K[],
  body: (groups: Record<K, string>) => string,
): string {
  const list = names.map((name) => `'${name}'`).join(", ");
  const result = bind(`regexp_extract(${text}, '^${pattern}$', [${list}])`, (all) => {
    const groups = names.map((name) => [name, `${all}['${name}']`]);
    return body(Object.fromEntries(groups) as Record<K, string>);
  });
  return `CASE WHEN ${matches(text, pattern)} THEN ${result} END`;
}

export const onlyIf = (test: string, result: string): string =>
  `CASE WHEN ${test} THEN ${result} END`;

/** `quick` for a text in the usual spelling, and otherwise `general` of the trimmed text. */
export const usually = (
  text: string,
  isUsual: string,
  quick: string,
  general: (bare: string) => string,
  blank = BLANK,
): string =>
  `CASE WHEN ${isUsual} THEN ${quick} ` +
  `WHEN ${text} IS NOT NULL THEN ${bind(trimmed(text, blank), general)} END`;
