import type { $ZodCheckDef, $ZodChecks, $ZodStringFormatChecks } from "zod/v4/core";
import { type Check, CHECKED_VALUE } from "../../engine/plan/declared-field.js";
import {
  call,
  column,
  type Expression,
  type Literal,
  literal,
} from "../../engine/plan/expression.js";
import { type DataType, isNumeric, types } from "../../engine/types/data-type.js";

const value = column(CHECKED_VALUE);

/** The literal that holds a value exactly, if there is one. */
export function literalOf(given: unknown): Literal | undefined {
  switch (typeof given) {
    case "string":
      return literal(given, types.string);
    case "boolean":
      return literal(given, types.boolean);
    case "number":
      if (Number.isNaN(given)) return undefined;
      return literal(given, Number.isSafeInteger(given) ? types.long : types.double);
    case "bigint":
      return BigInt.asIntN(64, given) === given ? literal(given, types.bigint) : undefined;
    default:
      return undefined;
  }
}

export const finite: Check = { expected: "a finite number", condition: call("is_finite", value) };

export const wholeBetween = (min: number, max: number): Check => ({
  expected: `a whole number from ${min} to ${max}`,
  condition: call(
    "and",
    call(">=", value, literal(min, types.long)),
    call("<=", value, literal(max, types.long)),
  ),
});

export const notNegative: Check = {
  expected: "a number of at least 0",
  condition: call(">=", value, literal(0n, types.bigint)),
};

export function oneOf(members: readonly Literal[]): Check {
  const shown = members.map((member) =>
    typeof member.value === "string" ? JSON.stringify(member.value) : String(member.value),
  );
  return {
    expected: `${members.length > 1 ? "one of " : ""}${shown.join(", ")}`,
    condition: call("in", value, ...members),
  };
}

const boundWords = { ">=": "of at least", ">": "above", "<=": "of at most", "<": "below" };

function bound(
  operator: keyof typeof boundWords,
  limit: unknown,
  type: DataType,
): Check | undefined {
  if (type.kind === "timestamp" && limit instanceof Date) {
    return {
      expected: `a time ${boundWords[operator]} ${limit.toISOString()}`,
      condition: call(operator, value, literal(limit, type)),
    };
  }
  // A float column holds 0.1 as the nearest float, which must pass a bound of 0.1.
  const held = type.kind === "float" && typeof limit === "number" ? Math.fround(limit) : limit;
  const number = isNumeric(type) && type.kind !== "decimal" ? literalOf(held) : undefined;
  if (number === undefined) return undefined;
  const holds = call(operator, value, number);
  return {
    expected: `a number ${boundWords[operator]} ${String(limit)}`,
    // SQL puts NaN above every number, where JavaScript puts it nowhere.
    condition:
      type.kind === "double" ? call("and", holds, call("not", call("isnan", value))) : holds,
  };
}

const lengthWords = { ">=": "at least", "<=": "at most", "=": "exactly" };

function length(
  operator: keyof typeof lengthWords,
  limit: number,
  type: DataType,
): Check | undefined {
  const count = literalOf(limit);
  if (count === undefined) return undefined;
  const check = (measured: Expression, unit: string): Check => ({
    expected: `${lengthWords[operator]} ${limit} ${unit}${limit === 1 ? "" : "s"}`,
    condition: call(operator, measured, count),
  });
  if (type.kind === "string") return check(call("length", value), "character");
  return type.kind === "array" ? check(call("size", value), "element") : undefined;
}

function textFormat(def: $ZodStringFormatChecks["_zod"]["def"]): Check | undefined {
  const check = (name: string, words: string, part: string): Check => ({
    expected: `text that ${words} ${JSON.stringify(part)}`,
    condition: call(name, value, literal(part, types.string)),
  });
  if (def.format === "starts_with" && "prefix" in def)
    return check("startswith", "starts with", def.prefix);
  if (def.format === "ends_with" && "suffix" in def)
    return check("endswith", "ends with", def.suffix);
  if (def.format === "includes" && "includes" in def && def.position === undefined) {
    return check("contains", "contains", def.includes);
  }
  return undefined;
}

/** A check of zod's on a column of `type`, if SQL can say exactly the same. */
export function sqlCheck(check: $ZodCheckDef, type: DataType): Check | undefined {
  const def = check as $ZodChecks["_zod"]["def"];
  switch (def.check) {
    case "greater_than":
      return bound(def.inclusive ? ">=" : ">", def.value, type);
    case "less_than":
      return bound(def.inclusive ? "<=" : "<", def.value, type);
    case "min_length":
      return length(">=", def.minimum, type);
    case "max_length":
      return length("<=", def.maximum, type);
    case "length_equals":
      return length("=", def.length, type);
    case "string_format":
      return textFormat(def as $ZodStringFormatChecks["_zod"]["def"]);
    default:
      return undefined;
  }
}
