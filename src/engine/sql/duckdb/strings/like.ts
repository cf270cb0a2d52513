import { AnalysisError, UnsupportedError } from "../../../errors/errors.js";
import { quoted } from "../../../errors/nearest-name.js";
import type { Operand } from "../../dialect.js";
import { fail, quote } from "../text.js";
import { literalIn } from "./characters.js";
import { lower } from "./letter-case.js";

const RULE = "is not valid: the escape character must be followed by %, _ or itself.";

const hexEscape = (character: string): string => `\\x{${character.charCodeAt(0).toString(16)}}`;

/** The same pattern with a backslash as its escape character. It refuses one that is not valid. */
export function standardPattern(pattern: string, escape: string): string {
  let standard = "";
  for (let i = 0; i < pattern.length; i++) {
    const isEscaped = pattern[i] === escape;
    const character = pattern.charAt(isEscaped ? ++i : i);
    if (isEscaped && !["%", "_", escape].includes(character)) {
      throw new AnalysisError({
        errorClass: `INVALID_FORMAT.${character === "" ? "ESC_AT_THE_END" : "ESC_IN_THE_MIDDLE"}`,
        message: `The pattern ${quoted(pattern)} ${RULE}`,
      });
    }
    const isSpecial = character === "\\" || (isEscaped && "%_".includes(character));
    standard += isSpecial ? `\\${character}` : character;
  }
  return standard;
}

export function like(text: Operand, pattern: Operand, escape: string, anyCase: boolean): string {
  const folded = (value: Operand): string => (anyCase ? lower(`${value}`) : `${value}`);
  const known = literalIn(pattern);
  if (typeof known === "string") {
    const standard = standardPattern(anyCase ? known.toLowerCase() : known, escape);
    // DuckDB has its fast paths only for a pattern with no escape clause.
    const clause = standard.includes("\\") ? " ESCAPE '\\'" : "";
    return `(${folded(text)} LIKE ${quote(standard)}${clause})`;
  }
  if (!/^[ -~]$/.test(escape)) {
    throw new UnsupportedError({
      message: "On the embedded engine, a computed pattern needs an escape character in ASCII.",
    });
  }
  const mark = hexEscape(escape);
  const isValid = `regexp_full_match(${folded(pattern)}, '(?:[^${mark}]|${mark}[${mark}%_])*')`;
  const invalid = fail("INVALID_FORMAT", "The pattern '", { sql: `${pattern}` }, `' ${RULE}`);
  return (
    `CASE WHEN ${text} IS NOT NULL AND NOT ${isValid} THEN ${invalid} ` +
    `ELSE ${folded(text)} LIKE ${folded(pattern)} ESCAPE ${quote(escape)} END`
  );
}
