import type { DataType, DecimalType } from "../../types/data-type.js";
import { bind, bindAll } from "./binding.js";
import { intervalReaders, readDate, readTimestamp } from "./read-times.js";
import {
  attempt,
  JAVA_BLANK,
  matches,
  onlyIf,
  trimmed,
  usually,
  withGroups,
} from "./text-patterns.js";

// DuckDB's own casts accept other texts than Spark's. Each reader here lets DuckDB read the usual
// spelling, and leaves the rest of Spark's grammar to a slower path that few rows reach.

const WHOLE = "[+-]?\\d+";
const NUMBER = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";

/** A string as a value of a simple type, or null where Spark's cast refuses it. */
export function parseString(text: string, to: DataType): string {
  switch (to.kind) {
    case "boolean":
      return `coalesce(${readBoolean(text)}, ${bind(`lower(${trimmed(text)})`, readBoolean)})`;
    case "float":
    case "double":
      return readFloating(text, to);
    case "decimal":
      return readDecimal(text, to);
    case "date":
      return readDate(text);
    case "timestamp":
    case "timestampNtz":
      return readTimestamp(text, to.kind === "timestamp");
    case "dayTimeInterval":
    case "yearMonthInterval":
      return attempt(bind(`upper(${trimmed(text)})`, intervalReaders[to.kind]), to);
    default:
      return usually(text, matches(text, WHOLE), attempt(text, to), (bare) =>
        onlyIf(matches(bare, WHOLE), attempt(bare, to)),
      );
  }
}

const readBoolean = (text: string): string =>
  `CASE WHEN ${text} IN ('true', 't', 'yes', 'y', '1') THEN true ` +
  `WHEN ${text} IN ('false', 'f', 'no', 'n', '0') THEN false END`;

function readFloating(text: string, to: DataType): string {
  const hexadecimal = "([+-]?)0[xX]([[:xdigit:]]*)\\.?([[:xdigit:]]*)[pP]([+-]?\\d+)[dDfF]?";
  const fromHex = (bare: string): string =>
    withGroups(bare, hexadecimal, ["sign", "whole", "fraction", "power"], (hex) => {
      const digits = `TRY_CAST('0x' || ${hex.whole} || ${hex.fraction} AS UBIGINT)`;
      const power = `pow(2, CAST(${hex.power} AS DOUBLE) - 4 * length(${hex.fraction}))`;
      return attempt(`${digits} * ${power} * if(${hex.sign} = '-', -1, 1)`, to);
    });
  // These tests cost less than a pattern. DuckDB would take "1_0", "+-1" and "nan(1)".
  const quick = attempt(text, to);
  return usually(
    text,
    `isfinite(${quick}) AND NOT contains(${text}, '_') AND NOT starts_with(${text}, '+')`,
    quick,
    (bare) =>
      `CASE WHEN ${matches(bare, `${NUMBER}[dDfF]?`)} THEN ${attempt(`rtrim(${bare}, 'dDfF')`, to)} ` +
      `WHEN ${matches(bare, "[+-]NaN|(?i:nan|[+-]?inf(?:inity)?)")} THEN ${attempt(bare, to)} ` +
      `ELSE ${fromHex(bare)} END`,
    JAVA_BLANK,
  );
}

/** Whether a text is a number to Spark's decimals, however large. */
export const isDecimalText = (text: string): string => matches(trimmed(text, JAVA_BLANK), NUMBER);

/** DuckDB misreads some exponents and long fractions, so the point is moved in the text. */
function readDecimal(text: string, to: DecimalType): string {
  const pattern = "([+-]?)0*(\\d*)\\.?(\\d*)(?:[eE]([+-]?\\d+))?";
  const general = (bare: string): string =>
    withGroups(bare, pattern, ["sign", "whole", "fraction", "power"], (number) => {
      const all = `${number.whole} || ${number.fraction}`;
      const power = `TRY_CAST(if(${number.power} = '', '0', ${number.power}) AS INTEGER)`;
      const digits = `ltrim(${all}, '0')`;
      const point = `${power} + length(${digits}) - length(${number.fraction})`;
      return bindAll({ digits, point }, (at) => {
        // The digits down to one place past the scale, which decides the rounding.
        const places = to.scale + 1;
        const count = `CAST(least(greatest(${at.point} + ${places}, 0), 80) AS INTEGER)`;
        const kept = `lpad(rpad(${at.digits}, ${count}, '0'), 80, '0')`;
        const whole = `ltrim(left(${kept}, ${80 - places}), '0')`;
        const plain = `${number.sign} || '0' || ${whole} || '.' || right(${kept}, ${places})`;
        return onlyIf(`${at.point} IS NOT NULL`, attempt(plain, to));
      });
    });
  return usually(
    text,
    matches(text, `-?\\d+(?:\\.\\d{0,${to.scale}})?`),
    attempt(text, to),
    (bare) => onlyIf(matches(bare, NUMBER), general(bare)),
    JAVA_BLANK,
  );
}
