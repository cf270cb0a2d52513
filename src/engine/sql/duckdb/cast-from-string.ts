import type { DataType, DecimalType } from "../../types/data-type.js";
import { bind, bindAll } from "./binding.js";
import { storageType } from "./storage-type.js";
import { instantIn, instantOf } from "./time-zone.js";

// DuckDB's own casts accept other texts than Spark's. Each reader here lets DuckDB read the usual
// spelling, and leaves the rest of Spark's grammar to a slower path that few rows reach.

/** Spark ignores spaces and control characters around a value. */
const BLANK = "[\\x00-\\x20\\x7f]";
const NUMBER = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";

const trimmed = (text: string): string => `regexp_replace(${text}, '^${BLANK}+|${BLANK}+$', '', 'g')`;
const matches = (text: string, pattern: string): string =>
  `regexp_full_match(${text}, '${pattern}')`;
const attempt = (text: string, type: DataType): string =>
  `TRY_CAST(${text} AS ${storageType(type)})`;

/** Binds the groups of a pattern by name. One that took no part is empty. No match gives null. */
function withGroups<K extends string>(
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
      return usually(text, ISO_DATE, attempt(text, to), readDate);
    case "timestamp":
    case "timestampNtz":
      return readTimestamp(text, to.kind === "timestamp");
    case "dayTimeInterval":
    case "yearMonthInterval":
      return attempt(bind(`upper(${trimmed(text)})`, intervalReaders[to.kind]), to);
    default:
      return usually(text, "[+-]?\\d+", attempt(text, to), (bare) =>
        onlyIf(matches(bare, "[+-]?\\d+"), attempt(bare, to)),
      );
  }
}

const onlyIf = (test: string, result: string): string => `CASE WHEN ${test} THEN ${result} END`;

/** `quick` for a text of the usual pattern, and otherwise `general` of the trimmed text. */
const usually = (
  text: string,
  pattern: string,
  quick: string,
  general: (bare: string) => string,
): string =>
  `CASE WHEN ${matches(text, pattern)} THEN ${quick} ` +
  `WHEN ${text} IS NOT NULL THEN ${bind(trimmed(text), general)} END`;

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
  return usually(
    text,
    NUMBER,
    attempt(text, to),
    (bare) =>
      `CASE WHEN ${matches(bare, `${NUMBER}[dDfF]?`)} THEN ${attempt(`rtrim(${bare}, 'dDfF')`, to)} ` +
      `WHEN ${matches(bare, "[+-]NaN|(?i:nan|[+-]?inf(?:inity)?)")} THEN ${attempt(bare, to)} ` +
      `ELSE ${fromHex(bare)} END`,
  );
}

/** Whether a text is a number to Spark's decimals, however large. */
export const isDecimalText = (text: string): string => matches(trimmed(text), NUMBER);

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
  return usually(text, `-?\\d+(?:\\.\\d{0,${to.scale}})?`, attempt(text, to), (bare) =>
    onlyIf(matches(bare, NUMBER), general(bare)),
  );
}

const ISO_DATE = "[1-9]\\d{3}-\\d\\d-\\d\\d";
const ISO_TIME = "[ T](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?";

const numberOr = (group: string, absent: number): string =>
  `coalesce(TRY_CAST(${group} AS BIGINT), ${absent})`;

const dateOf = ({ year, month, day }: Record<"year" | "month" | "day", string>): string =>
  `TRY(make_date(${numberOr(year, 0)}, ${numberOr(month, 1)}, ${numberOr(day, 1)}))`;

const readDate = (bare: string): string =>
  withGroups(
    bare,
    "([+-]?\\d{4,7})(?:-(\\d\\d?)(?:-(\\d\\d?)(?:[ T](?s:.*))?)?)?",
    ["year", "month", "day"],
    dateOf,
  );

const TIME = "(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d*))?([^\\d.:].*)?)?)?";
const timeParts = ["hour", "minute", "second", "fraction", "zone"] as const;

function readTimestamp(text: string, zoned: boolean): string {
  const pattern = `([+-]?\\d{4,6})(?:-(\\d\\d?)(?:-(\\d\\d?)(?:[ T]${TIME})?)?)?`;
  const general = (bare: string): string =>
    withGroups(bare, pattern, ["year", "month", "day", ...timeParts], (at) => {
      const [hour, minute, second] = [at.hour, at.minute, at.second].map((it) => numberOr(it, 0));
      const seconds = `(${[hour, minute].join(" * 60 + ")}) * 60 + ${String(second)}`;
      const micros = `(${seconds}) * 1000000 + CAST(rpad(${at.fraction}, 6, '0') AS BIGINT)`;
      const valid = `${String(hour)} < 24 AND greatest(${[minute, second].join(", ")}) < 60`;
      const local = onlyIf(valid, `TRY(${dateOf(at)} + to_microseconds(${micros}))`);
      return bindAll({ local, zone: trimmed(at.zone) }, (time) => {
        const instant = inZone(time.zone, time.local);
        return zoned
          ? `if(${time.zone} = '', ${instantOf(time.local)}, ${instant})`
          : onlyIf(`${time.zone} = '' OR ${instant} IS NOT NULL`, time.local);
      });
    });
  // A time alone is one of today.
  const dated = (bare: string): string =>
    `if(${matches(bare, "T\\d.*|\\d\\d?:.*")}, ` +
    `CAST(current_date AS VARCHAR) || ' ' || ltrim(${bare}, 'T'), ${bare})`;
  const local = `TRY_CAST(${text} AS TIMESTAMP)`;
  const withoutZone = usually(
    text,
    `${ISO_DATE}(?:${ISO_TIME})?`,
    zoned ? instantOf(local) : local,
    (bare) => (zoned ? bind(dated(bare), general) : general(bare)),
  );
  const inUtc = zoned ? `make_timestamptz(epoch_us(${local}))` : local;
  const endsInZ = `ends_with(${text}, 'Z') AND ${matches(text, `${ISO_DATE}${ISO_TIME}Z`)}`;
  return `CASE WHEN ${endsInZ} THEN ${inUtc} ELSE ${withoutZone} END`;
}

/** The instant of a local time in a zone that is given by name or as an offset. */
function inZone(zone: string, local: string): string {
  const pattern = "(?:UTC|GMT|UT)?([+-])(\\d\\d?)(?::?(\\d\\d?)(?::?(\\d\\d))?)?";
  const atOffset = withGroups(zone, pattern, ["sign", "hours", "minutes", "seconds"], (offset) => {
    const [minutes, seconds] = [numberOr(offset.minutes, 0), numberOr(offset.seconds, 0)];
    const size = `(${numberOr(offset.hours, 0)} * 3600 + ${minutes} * 60 + ${seconds})`;
    const micros = `${size} * if(${offset.sign} = '-', -1000000, 1000000)`;
    const valid = `${size} <= 18 * 3600 AND greatest(${minutes}, ${seconds}) < 60`;
    return onlyIf(valid, `make_timestamptz(epoch_us(${local}) - ${micros})`);
  });
  const named = `TRY(timezone(${zone}, ${local})) IS NOT NULL`;
  return (
    `CASE WHEN ${zone} IN ('Z', 'UT') THEN make_timestamptz(epoch_us(${local})) ` +
    `WHEN ${matches(zone, "(?:UTC|GMT|UT)?[+-].*")} THEN ${atOffset} ` +
    `WHEN ${matches(zone, "[A-Z].*")} THEN ${onlyIf(named, instantIn(zone, local))} END`
  );
}

/** Reads `1-2` or `INTERVAL '1-2' YEAR TO MONTH`, and the like, as a signed number of units. */
function readInterval(text: string, fields: string, size: (body: string) => string): string {
  const pattern = `(?:INTERVAL\\s+([+-]?)''([^'']*)''\\s+${fields}|([^'']*))`;
  return withGroups(text, pattern, ["sign", "quoted", "bare"], (parts) =>
    bind(`${parts.quoted} || ${parts.bare}`, (body) => {
      const negative = `(${parts.sign} = '-') != starts_with(${body}, '-')`;
      return `if(${negative}, -1, 1) * ${size(body)}`;
    }),
  );
}

const wide = (digits: string): string => `CAST(${digits} AS HUGEINT)`;

const intervalReaders = {
  yearMonthInterval: (text: string): string =>
    readInterval(text, "YEAR\\s+TO\\s+MONTH", (body) =>
      withGroups(
        body,
        "[+-]?(\\d{1,18})-0*(1[01]|\\d)",
        ["years", "months"],
        ({ years, months }) => `${wide(years)} * 12 + ${wide(months)}`,
      ),
    ),
  dayTimeInterval: (text: string): string =>
    readInterval(text, "DAY\\s+TO\\s+SECOND", (body) =>
      withGroups(
        body,
        "[+-]?(\\d{1,9}) ([01]?\\d|2[0-3]):([0-5]?\\d):([0-5]?\\d)(?:\\.(\\d{1,9}))?",
        ["days", "hours", "minutes", "seconds", "fraction"],
        (span) =>
          `(((${wide(span.days)} * 24 + ${wide(span.hours)}) * 60 + ${wide(span.minutes)}) * 60 + ` +
          `${wide(span.seconds)}) * 1000000 + ${wide(`rpad(${span.fraction}, 6, '0')`)}`,
      ),
    ),
};
