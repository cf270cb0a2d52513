import type { DataType, Field } from "typedset";

const NAMES = {
  byte: "number",
  short: "number",
  integer: "number",
  long: "number",
  float: "number",
  double: "number",
  decimal: "Decimal",
  binary: "Uint8Array",
  date: "Date",
  timestamp: "Date",
  timestampNtz: "Date",
  dayTimeInterval: "DayTimeInterval",
  yearMonthInterval: "YearMonthInterval",
  vector: "Vector",
  null: "never",
};

/** The TypeScript name of a type with no parts. */
export const scalarName = (type: DataType): string => NAMES[type.kind] ?? type.kind;

const literalType = (value) =>
  typeof value === "string" || Number.isFinite(value) ? JSON.stringify(value) : "number";

function typeText(type: DataType, nullable: boolean, seen?): string {
  const present = seen?.filter((value) => value !== null);
  const hasNull = seen === undefined ? nullable : seen.includes(null);
  return presentText(type, present) + (hasNull ? " | null" : "");
}

function presentText(type: DataType, seen?) {
  if (seen?.length === 0) return "never";
  switch (type.kind) {
    case "array":
      return `(${typeText(type.element, type.containsNull, seen?.flat())})[]`;
    case "map": {
      const [keys, values] = ["keys", "values"].map((side) => seen?.flatMap((m) => [...m[side]()]));
      const value = typeText(type.value, type.valueContainsNull, values);
      return `Map<${typeText(type.key, false, keys)}, ${value}>`;
    }
    case "struct":
      return rowText(type.fields, seen);
    default: {
      const name = scalarName(type);
      const listed = seen !== undefined && (name === "string" || name === "number");
      return listed ? [...new Set(seen.map(literalType))].join(" | ") : name;
    }
  }
}

/** A schema as a TypeScript type. Given rows, it admits only their nulls, strings and numbers. */
export function rowText(fields: readonly Field[], seen?): string {
  const members = fields.map(({ name, type, nullable }) => {
    const values = seen?.map((row) => row[name]);
    return `${JSON.stringify(name)}: ${typeText(type, nullable, values)}`;
  });
  return `{ ${members.join("; ")} }`;
}
