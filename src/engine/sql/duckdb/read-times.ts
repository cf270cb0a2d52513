import { types } from "../../types/data-type.js";
import { bind, bindAll } from "./binding.js";
import { attempt, matches, onlyIf, trimmed, usually, withGroups } from "./text-patterns.js";
import { instantInZone, instantOf } from "./time-zone.js";

const ISO_DATE = "[1-9]\\d{3}-\\d\\d-\\d\\d";
const ISO_TIME = "[ T](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?";
const ISO_OFFSET = "[+-](?:0\\d|1[0-5])(?::[0-5]\\d)?";

const numberOr = (group: string, absent: number): string =>
  `coalesce(TRY_CAST(${group} AS BIGINT), ${absent})`;

const dateOf = ({ year, month, day }: Record<"year" | "month" | "day", string>): string =>
  `TRY(make_date(${numberOr(year, 0)}, ${numberOr(month, 1)}, ${numberOr(day, 1)}))`;

const anyDate = (bare: string): string =>
  withGroups(
    bare,
    "([+-]?\\d{4,7})(?:-(\\d\\d?)(?:-(\\d\\d?)(?:[ T](?s:.*))?)?)?",
    ["year", "month", "day"],
    dateOf,
  );

export const readDate = (text: string): string =>
  usually(text, matches(text, ISO_DATE), attempt(text, types.date), anyDate);

const TIME = "(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d*))?([^\\d.:].*)?)?)?";
const timeParts = ["hour", "minute", "second", "fraction", "zone"] as const;

export function readTimestamp(text: string, zoned: boolean): string {
  const pattern = `([+-]?\\d{4,6})(?:-(\\d\\d?)(?:-(\\d\\d?)(?:[ T]${TIME})?)?)?`;
  const general = (bare: string): string =>
    withGroups(bare, pattern, ["year", "month", "day", ...timeParts], (at) => {
      const [hour, minute, second] = [at.hour, at.minute, at.second].map((it) => numberOr(it, 0));
      const seconds = `(${[hour, minute].join(" * 60 + ")}) * 60 + ${String(second)}`;
      const micros = `(${seconds}) * 1000000 + CAST(rpad(${at.fraction}, 6, '0') AS BIGINT)`;
      const valid = `${String(hour)} < 24 AND greatest(${[minute, second].join(", ")}) < 60`;
      const local = onlyIf(valid, `TRY(${dateOf(at)} + to_microseconds(${micros}))`);
      return bindAll({ local, zone: trimmed(at.zone) }, (time) => {
        const instant = instantInZone(time.zone, time.local);
        return zoned
          ? `if(${time.zone} = '', ${instantOf(time.local)}, ${instant})`
          : onlyIf(`${time.zone} = '' OR ${instant} IS NOT NULL`, time.local);
      });
    });
  // A time alone is one of today.
  const dated = (bare: string): string =>
    `if(starts_with(${text}, 'T') OR ${matches(bare, "\\d\\d?:.*")}, ` +
    `CAST(current_date AS VARCHAR) || ' ' || regexp_replace(${bare}, '^T', ''), ${bare})`;
  const local = `TRY_CAST(${text} AS TIMESTAMP)`;
  const withoutZone = usually(
    text,
    matches(text, `${ISO_DATE}(?:${ISO_TIME})?`),
    zoned ? instantOf(local) : local,
    (bare) => (zoned ? bind(dated(bare), general) : general(bare)),
  );
  const inUtc = zoned ? `make_timestamptz(epoch_us(${local}))` : local;
  const endsInZ = `ends_with(${text}, 'Z') AND ${matches(text, `${ISO_DATE}${ISO_TIME}Z`)}`;
  // The length spares most other texts the pattern.
  const hasOffset = `strlen(${text}) >= 22 AND ${matches(text, ISO_DATE + ISO_TIME + ISO_OFFSET)}`;
  const atOffset = zoned ? attempt(text, types.timestamp) : local;
  return `CASE WHEN ${endsInZ} THEN ${inUtc} WHEN ${hasOffset} THEN ${atOffset} ELSE ${withoutZone} END`;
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

export const intervalReaders = {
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
