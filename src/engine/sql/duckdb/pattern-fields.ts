// What each field of a pattern matches when Java reads it strictly, and what it then means.
import { UnsupportedError } from "../../errors/errors.js";
import { eraNames, offsetStyle, type PatternField } from "../../types/time-pattern.js";
import { fail, quote } from "./text.js";
import { matches } from "./text-patterns.js";

export type Slot =
  | "isCommonEra"
  | "year"
  | "month"
  | "day"
  | "dayOfYear"
  | "isAfternoon"
  | "hour"
  | "hourOfHalf"
  | "minute"
  | "second"
  | "micros"
  | "zone";

export interface FieldReader {
  readonly slot: Slot;
  readonly regex: string;
  /** Set on a number. An `open` one takes all the digits that fixed ones after it can spare. */
  readonly digits?: "fixed" | "bounded" | "open";
  /** The value of the text that matched. */
  readonly value: (text: string) => string;
  /** Whether that text is in range, where the regex does not see to it. */
  readonly valid?: (text: string) => string;
}

const MONTH_NAMES =
  "January February March April May June July August September October November December".split(
    " ",
  );

const whole = (text: string): string => `TRY_CAST(${text} AS BIGINT)`;

function number(slot: Slot, count: number, least: number, most: number, wrap = 0): FieldReader {
  return {
    slot,
    regex: count === 1 ? "\\d{1,18}" : `\\d{${count}}`,
    digits: count === 1 ? "open" : "fixed",
    value: (text) => (wrap === 0 ? whole(text) : `${whole(text)} % ${wrap}`),
    valid: (text) => `${whole(text)} BETWEEN ${least} AND ${most}`,
  };
}

/** One of some names, which count from `first`. */
function named(slot: Slot, names: readonly string[], first: number): FieldReader {
  const list = names.map((name) => quote(name.toLowerCase())).join(", ");
  return {
    slot,
    regex: names.join("|"),
    value: (text) => `list_position([${list}], lower(${text})) + ${first - 1}`,
  };
}

function year(count: number): FieldReader {
  if (count === 2) {
    return { ...number("year", 2, 0, 99), value: (text) => `2000 + ${whole(text)}` };
  }
  const regex =
    count < 4 ? `-?\\d{${count},18}` : `\\d{${count}}|\\+\\d{${count + 1},18}|-\\d{${count},18}`;
  const valid = (text: string): string => `(${whole(text)} != 0 OR ${text} NOT LIKE '-%')`;
  return { slot: "year", regex, digits: "open", value: whole, valid };
}

const FULL_OFFSET = "[+-]\\d\\d:\\d\\d(?::\\d\\d)?";
const OFFSETS = ["(?:\\d\\d)?", "\\d\\d", ":\\d\\d", "\\d\\d(?:\\d\\d)?", ":\\d\\d(?::\\d\\d)?"];

function offset(field: PatternField): FieldReader {
  const [letter, count] = offsetStyle(field);
  const value = (text: string): string => `upper(${text})`;
  if (letter === "O") {
    const short = "[+-]\\d\\d?(?::\\d\\d(?::\\d\\d)?)?";
    return { slot: "zone", regex: `GMT(?:${count === 1 ? short : FULL_OFFSET})?`, value };
  }
  const digits = `[+-]\\d\\d${OFFSETS[count - 1] ?? ""}`;
  return { slot: "zone", regex: letter === "X" ? `Z|${digits}` : digits, value };
}

/** Java knows names such as PST from its own tables, where several zones may share one. */
function zone({ letter, count }: PatternField): FieldReader {
  if (count === 4) {
    throw new UnsupportedError({
      message: 'The embedded engine cannot read the pattern "zzzz". Use VV or XXX.',
    });
  }
  const regex = `(?:UTC|GMT|UT)?${FULL_OFFSET}|[a-z]\\w*(?:/[\\w+-]+)*`;
  // A pattern reads names in any letter case, and elsewhere they start with a capital.
  const name = (text: string): string => `upper(${text})`;
  if (letter === "V") return { slot: "zone", regex, value: name };
  const value = (text: string): string => {
    const failure = fail(
      "UNSUPPORTED_FEATURE",
      'The embedded engine cannot read the zone name "',
      { sql: text },
      '". It reads UTC, GMT, offsets, and names such as Europe/Paris.',
    );
    const isShortName = matches(text, "[A-Za-z]{1,5}");
    return (
      `CASE WHEN upper(${text}) IN ('Z', 'UT', 'UTC', 'GMT') THEN 'UTC' ` +
      `WHEN ${isShortName} THEN ${failure} ELSE ${name(text)} END`
    );
  };
  return { slot: "zone", regex, value };
}

export function readerOf(field: PatternField): FieldReader {
  const { letter, count } = field;
  switch (letter) {
    case "G":
      return named("isCommonEra", eraNames(count), 0);
    case "y":
      return year(count);
    case "M":
    case "L": {
      if (count < 3) return number("month", count, 1, 12);
      const names = MONTH_NAMES.map((name) => (count === 3 ? name.slice(0, 3) : name));
      return named("month", names, 1);
    }
    case "D": {
      const day = number("dayOfYear", count, 1, 366);
      return count === 2 ? { ...day, regex: "\\d{2,3}", digits: "bounded" } : day;
    }
    case "d":
      return number("day", count, 1, 31);
    case "a":
      return named("isAfternoon", ["AM", "PM"], 0);
    case "H":
      return number("hour", count, 0, 23);
    case "k":
      return number("hour", count, 1, 24, 24);
    case "K":
      return number("hourOfHalf", count, 0, 11);
    case "h":
      return number("hourOfHalf", count, 1, 12, 12);
    case "m":
      return number("minute", count, 0, 59);
    case "s":
      return number("second", count, 0, 59);
    case "S":
      return {
        slot: "micros",
        regex: `\\d{1,${count}}`,
        digits: count === 1 ? "fixed" : "bounded",
        value: (text) => whole(`rpad(${text}, 6, '0')`),
      };
    case "V":
    case "z":
      return zone(field);
    default:
      return offset(field);
  }
}
