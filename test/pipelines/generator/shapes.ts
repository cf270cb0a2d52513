// A shape is a type as JavaScript sees it, nulls aside, in text: `array<struct<a:number,b:Date>>`.
// It only steers the generator towards source that compiles. No check reads it.
import type { DataType } from "typedset";

const SHARED = {
  byte: "number",
  short: "number",
  integer: "number",
  long: "number",
  float: "number",
  double: "number",
  timestamp: "date",
  timestampNtz: "date",
  dayTimeInterval: "time",
  yearMonthInterval: "months",
};

export function shapeOf(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `array<${shapeOf(type.element)}>`;
    case "map":
      return `map<${shapeOf(type.key)},${shapeOf(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map(({ name, type }) => `${name}:${shapeOf(type)}`).join()}>`;
    default:
      return SHARED[type.kind] ?? type.kind;
  }
}

/** What stands between a nested shape's outer brackets, split at its own commas. */
export function partsOf(shape: string) {
  const parts = [""];
  let depth = 0;
  for (const character of shape.slice(shape.indexOf("<") + 1, -1)) {
    depth += Number(character === "<") - Number(character === ">");
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

export const isOrderable = (shape: string) => !shape.includes("map<");

/** Plain values of each shape, as source. */
export const literals: Record<string, string[]> = {
  number: ["0", "1", "2", "3", "-1", "7", "0.5", "-2.25", "100"],
  bigint: ["0n", "1n", "-3n", "12n"],
  string: ['""', '"a"', '"b"', '"Ab c"', '"12"', '"é"', '"it\'s"', '","'],
  boolean: ["true", "false"],
  date: ['new Date("2024-02-29")', 'new Date("1999-12-31T23:59:59.5Z")'],
  binary: ["new Uint8Array([97])", "new Uint8Array([])"],
  time: ["DayTimeInterval.of({ days: 2 })", "DayTimeInterval.of({ minutes: -90 })"],
  months: ["YearMonthInterval.of({ months: 1 })", "YearMonthInterval.of({ years: -2 })"],
};

/** Shapes to compute when the table suggests none, the more usual ones more often. */
export const usualShapes = [
  ...Object.keys(literals),
  ...["number", "number", "number", "string", "string", "boolean", "date", "decimal", "decimal"],
  ...["array<number>", "array<string>", "map<string,number>", "struct<a:number,b:string>"],
];

/** The shapes that each variable of a form stands for. */
export const variables: Record<string, RegExp> = {
  T: /^/,
  U: /^/,
  O: /^(?!.*map<)/,
  S: /^(?!vector|null)\w+$/,
  K: /^(string|number|bigint|date|boolean|decimal)$/,
  N: /^(number|bigint|decimal)$/,
  M: /^(number|bigint|decimal)$/,
  W: /^(number|bigint)$/,
  I: /^(time|months)$/,
  B: /^(string|binary)$/,
};
