import { hasEra, type PatternToken } from "../../types/time-pattern.js";
import { bind, bindAll } from "./binding.js";
import { type FieldReader, readerOf, type Slot } from "./pattern-fields.js";
import { quote } from "./text.js";
import { matches, onlyIf, withGroups } from "./text-patterns.js";
import { instantInZone, instantOf } from "./time-zone.js";

const NOTHING = "[^\\x00-\\x{10FFFF}]";

const escaped = (text: string): string =>
  text.replace(/[^A-Za-z\d]/gu, (char) => `\\x{${(char.codePointAt(0) ?? 0).toString(16)}}`);

/**
 * Reads text by a pattern, as an instant if `zoned` and otherwise as a local time. Text that does
 * not fit the pattern, or names no real time, gives null.
 */
export function parseTime(text: string, tokens: readonly PatternToken[], zoned: boolean): string {
  const { regex, readers } = translate(tokens);
  const names = ["all", ...readers.map((_, i) => `g${i}`)];
  const general = withGroups(text, `((?i:${regex}))`, names, (groups) => {
    const found = readers.map((reader, i) => ({ reader, text: groups[`g${i}`] ?? "" }));
    return resolve(found, hasEra(tokens), zoned);
  });
  const plain = plainForm(tokens);
  if (plain === undefined) return general;
  const local = `try_strptime(${text}, ${quote(plain.format)})`;
  const quick = zoned ? instantOf(local) : local;
  return `CASE WHEN ${matches(text, plain.regex)} THEN ${quick} ELSE ${general} END`;
}

/**
 * A regex with a group for each field. Java never gives digits back, so after a number of open
 * width it finds none for anything but the numbers of fixed width that follow at once.
 */
function translate(tokens: readonly PatternToken[]): { regex: string; readers: FieldReader[] } {
  const readers: FieldReader[] = [];
  let regex = "";
  let digits: "free" | "shared" | "taken" = "free";
  for (const token of tokens) {
    if (token.kind === "field") {
      const reader = readerOf(token);
      const shares: boolean = digits === "shared" && reader.digits === "fixed";
      if (digits !== "free" && reader.digits !== undefined && !shares) regex += NOTHING;
      digits = shares || reader.digits === "open" ? "shared" : "free";
      regex += `(${reader.regex})`;
      readers.push(reader);
    } else if (token.kind === "text") {
      regex += (digits !== "free" && /^\d/.test(token.text) ? NOTHING : "") + escaped(token.text);
      digits = "free";
    } else {
      regex += token.kind === "open" ? "(?:" : ")?";
      digits = token.kind === "open" && digits !== "free" ? "taken" : "free";
    }
  }
  return { regex, readers };
}

interface Found {
  readonly reader: FieldReader;
  /** Empty in an optional section that was left out. */
  readonly text: string;
}

/** Puts fields together. Missing ones are those of 1970-01-01 00:00, and repeated ones must agree. */
function resolve(found: readonly Found[], inEra: boolean, zoned: boolean): string {
  const checks = found.flatMap(({ reader, text }) =>
    reader.valid === undefined ? [] : [`(${text} = '' OR ${reader.valid(text)})`],
  );
  const valuesOf = (slot: Slot): string[] =>
    found
      .filter(({ reader }) => reader.slot === slot)
      .map(({ reader, text }) => `(${onlyIf(`${text} != ''`, reader.value(text))})`);
  const agree = (slot: Slot, value: string): string => {
    checks.push(...valuesOf(slot).map((each) => `coalesce(${each} = ${value}, true)`));
    return value;
  };
  const get = (slot: Slot, absent: string | number): string => {
    const values = valuesOf(slot);
    const value = `coalesce(${[...values, absent].join(", ")})`;
    return values.length > 1 ? agree(slot, value) : value;
  };

  let year = get("year", 1970);
  if (inEra) {
    checks.push(`${year} > 0`);
    year = `if(${get("isCommonEra", 1)} = 1, ${year}, 1 - ${get("year", -1969)})`;
  }
  let date = `TRY(make_date(${year}, ${get("month", 1)}, ${get("day", 1)}))`;
  if (valuesOf("dayOfYear").length > 0) {
    const nth = `TRY(make_date(${year}, 1, 1) + CAST(${get("dayOfYear", "NULL")} - 1 AS INTEGER))`;
    date = `coalesce(${nth}, ${date})`;
    checks.push(`year(${date}) = ${year}`);
    agree("month", `month(${date})`);
    agree("day", `day(${date})`);
  }
  const hour = get("hour", `${get("hourOfHalf", 0)} + 12 * ${get("isAfternoon", 0)}`);
  if (valuesOf("hour").length > 0) {
    agree("hourOfHalf", `${hour} % 12`);
    agree("isAfternoon", `${hour} // 12`);
  }
  const seconds = `(CAST(${hour} AS BIGINT) * 60 + ${get("minute", 0)}) * 60 + ${get("second", 0)}`;
  const time = `TRY(${date} + to_microseconds((${seconds}) * 1000000 + ${get("micros", 0)}))`;
  const local = onlyIf(["true", ...checks].join(" AND "), time);

  const zones = valuesOf("zone");
  if (zones.length === 0) return zoned ? bind(local, instantOf) : local;
  return bindAll({ local, zone: `coalesce(${zones.join(", ")})` }, (at) => {
    const instant = instantInZone(at.zone, at.local);
    return zoned
      ? `if(${at.zone} IS NULL, ${instantOf(at.local)}, ${instant})`
      : onlyIf(`${at.zone} IS NULL OR ${instant} IS NOT NULL`, at.local);
  });
}

/** The regex and the specifier of the commonest fields. */
const PLAIN_FIELDS = new Map([
  ["yyyy", ["[1-9]\\d{3}", "%Y"]],
  ["MM", ["\\d\\d", "%m"]],
  ["dd", ["\\d\\d", "%d"]],
  ["HH", ["(?:[01]\\d|2[0-3])", "%H"]],
  ["mm", ["[0-5]\\d", "%M"]],
  ["ss", ["[0-5]\\d", "%S"]],
]);

/** The same pattern for DuckDB's own parser, which is quicker, if it has only common fields. */
function plainForm(tokens: readonly PatternToken[]): { regex: string; format: string } | undefined {
  const unused = new Map(PLAIN_FIELDS);
  let [regex, format] = ["", ""];
  for (const token of tokens) {
    const run = token.kind === "field" ? token.letter.repeat(token.count) : "";
    const isMark = token.kind === "text" && /^[-/.: T]$/.test(token.text);
    const [part, specifier] = isMark ? [escaped(token.text), token.text] : (unused.get(run) ?? []);
    if (part === undefined || specifier === undefined) return undefined;
    unused.delete(run);
    regex += part;
    format += specifier;
  }
  return unused.has("yyyy") ? undefined : { regex, format };
}
