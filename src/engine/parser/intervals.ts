import { defined } from "../errors/defined.js";
import { quoted } from "../errors/nearest-name.js";
import { type Literal, literal } from "../plan/expression.js";
import { type DataType, types } from "../types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../types/interval.js";
import type { Cursor } from "./cursor.js";

interface Unit {
  readonly name: string;
  /** In months for the first two, and in microseconds for the rest. */
  readonly size: bigint;
  /** What stands before it in text such as `1 02:03:04`. */
  readonly separator: string;
}

const FIELDS: readonly Unit[] = [
  { name: "YEAR", size: 12n, separator: "" },
  { name: "MONTH", size: 1n, separator: "-" },
  { name: "DAY", size: 86_400_000_000n, separator: "" },
  { name: "HOUR", size: 3_600_000_000n, separator: " " },
  { name: "MINUTE", size: 60_000_000n, separator: ":" },
  { name: "SECOND", size: 1_000_000n, separator: ":" },
];
const [DAY, SECOND] = [2, 5];

/** Each unit's size, and the index of the field that it counts towards. */
const UNITS = new Map<string, readonly [size: bigint, field: number]>([
  ...FIELDS.map(({ name, size }, i) => [name, [size, i]] as const),
  ["WEEK", [604_800_000_000n, DAY]],
  ["MILLISECOND", [1000n, SECOND]],
  ["MICROSECOND", [1n, SECOND]],
]);

/** The first and last field of an interval, by index. */
type Span = readonly [first: number, last: number];
type Amount = readonly [total: bigint, span: Span];
type Refuse = (why: string, errorClass?: string) => never;

const unitNamed = (word: string): readonly [bigint, number] | undefined =>
  UNITS.get(word.toUpperCase().replace(/S$/, ""));

export const intervalType = ([first]: Span): DataType =>
  first < DAY ? types.yearMonthInterval : types.dayTimeInterval;

export const endsInFinestField = ([, last]: Span): boolean => last === DAY - 1 || last === SECOND;

/** Reads `DAY` or `DAY TO SECOND`, if such comes next. */
export function intervalFields(cursor: Cursor): Span | undefined {
  const field = (): number => FIELDS.findIndex(({ name }) => cursor.accept(name));
  const first = field();
  if (first < 0) return undefined;
  if (!cursor.accept("TO")) return [first, first];
  const at = cursor.position;
  const last = field();
  if (last > first && first < DAY === last < DAY) return [first, last];
  return cursor.fail("An interval goes from YEAR to MONTH, or down from DAY.", undefined, at);
}

/** Whether the amount and unit of an interval start this far ahead. */
function seesAmount(cursor: Cursor, ahead: number): boolean {
  const start = ahead + (["+", "-"].includes(cursor.peek(ahead).key) ? 1 : 0);
  const { kind } = cursor.peek(start);
  const hasUnit = unitNamed(cursor.peek(start + 1).key) !== undefined;
  return (kind === "number" || kind === "string") && hasUnit;
}

/** Reads an interval literal, if one comes next. */
export function intervalLiteral(cursor: Cursor): Literal | undefined {
  if (!cursor.sees("INTERVAL")) return undefined;
  if (!seesAmount(cursor, 1) && !["string", "number"].includes(cursor.peek(1).kind))
    return undefined;
  const at = cursor.position;
  const refuse: Refuse = (why, errorClass = "INVALID_INTERVAL_FORMAT") =>
    cursor.fail(`This is no interval: ${why}.`, errorClass, at);
  cursor.next();
  const [total, span] = amountAt(cursor, refuse);
  const inMonths = span[0] < DAY;
  if (BigInt.asIntN(inMonths ? 32 : 64, total) !== total) refuse("it is too long");
  const value = inMonths ? new YearMonthInterval(Number(total)) : new DayTimeInterval(total);
  return { ...literal(value, intervalType(span)), spelling: () => writtenInterval(total, span) };
}

function amountAt(cursor: Cursor, refuse: Refuse): Amount {
  const words: string[] = [];
  while (seesAmount(cursor, 0)) {
    const negated = cursor.acceptOne("+", "-") === "-";
    const text = cursor.next().value.trim();
    if (words.length === 0 && cursor.peek(1).key === "TO") {
      const span = intervalFields(cursor) ?? cursor.expected("a unit in the singular");
      const total = fromFields(text, span) ?? refuse(`${quoted(text)} does not fit its fields`);
      return [negated ? -total : total, span];
    }
    const signed = text.startsWith("-") ? text.slice(1) : `-${text.replace(/^\+/, "")}`;
    words.push(negated ? signed : text, cursor.next().value);
  }
  if (words.length > 0) return fromUnits(words, refuse);
  const { kind, value } = cursor.next();
  if (kind !== "string") cursor.expected("a unit, such as DAY");
  const inText = value.replace(/^\s*interval\s/i, "").replace(/([+-])\s+/g, "$1");
  return fromUnits(inText.trim().split(/\s+/), (why) => refuse(why, "INVALID_TYPED_LITERAL"));
}

/** A number of units. Only seconds have a fraction. */
function scaled(text: string, size: bigint): bigint | undefined {
  const [, sign, whole = "", fraction] = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d{0,9}))?$/.exec(text) ?? [];
  if (sign === undefined || (fraction !== undefined && size !== 1_000_000n)) return undefined;
  const total = BigInt(whole) * size + BigInt((fraction ?? "").padEnd(6, "0").slice(0, 6));
  return sign === "-" ? -total : total;
}

/** From amounts and units in turn. */
function fromUnits(words: readonly string[], refuse: Refuse): Amount {
  let [total, first, last] = [0n, SECOND, 0];
  for (let i = 0; i < words.length; i += 2) {
    const [amount = "", unit = ""] = words.slice(i, i + 2);
    const [size, field] = unitNamed(unit) ?? refuse(`${quoted(amount)} needs a unit, such as DAY`);
    total += scaled(amount, size) ?? refuse(`${quoted(amount)} is no whole number`);
    [first, last] = [Math.min(first, field), Math.max(last, field)];
  }
  if (first < DAY && last >= DAY) {
    refuse("it mixes years or months with days or less. Add two intervals, one after the other");
  }
  return [total, [first, last]];
}

/** From text such as `-1 02:03:04.5`. */
function fromFields(text: string, [first, last]: Span): bigint | undefined {
  const units = FIELDS.slice(first, last + 1);
  const pattern = units.map(({ separator }, i) => `${i === 0 ? "" : separator}([\\d.]+)`).join("");
  const [, sign, ...amounts] = new RegExp(`^([+-]?)${pattern}$`).exec(text) ?? [];
  let total = 0n;
  for (const [i, { size }] of units.entries()) {
    const part = scaled(amounts[i] ?? "", size);
    if (part === undefined || part >= (units[i - 1]?.size ?? Infinity)) return undefined;
    total += part;
  }
  return sign === "-" ? -total : total;
}

function writtenInterval(total: bigint, [first, last]: Span): string {
  let rest = total < 0n ? -total : total;
  const parts = FIELDS.slice(first, last + 1).map(({ size, separator }, i) => {
    const digits = String(rest / size).padStart(first + i > DAY ? 2 : 1, "0");
    rest %= size;
    return i === 0 ? digits : separator + digits;
  });
  const fraction = `.${String(rest).padStart(6, "0")}`.replace(/\.?0*$/, "");
  const names = [...new Set([first, last])].map((field) => defined(FIELDS[field]).name);
  return `INTERVAL '${total < 0n ? "-" : ""}${parts.join("")}${fraction}' ${names.join(" TO ")}`;
}
