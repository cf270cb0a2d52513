import { defined } from "../errors/defined.js";
import type { DeclaredField } from "../plan/declared-field.js";
import { type Attribute, constant, type Term } from "../plan/term.js";
import { type Field, sameType, types } from "../types/data-type.js";
import type { Analysis } from "./analysis.js";
import { applyFunction, choose } from "./apply-function.js";

/** Holds a part of a value to its declaration. `step` leads to it, as `.price` does. */
type ConformPart = (part: Term, declared: DeclaredField, step: string) => Term;

/** An array, a map or a struct with each part conformed, or `raw` itself if none needs it. */
export function withConformedParts(
  raw: Term,
  { type: to, checks }: DeclaredField,
  analysis: Analysis,
  conformPart: ConformPart,
): Term {
  const declared = (index: number, type: Field["type"], nullable: boolean): DeclaredField => ({
    name: "",
    type,
    nullable,
    checks: checks.flatMap(({ within: [first, ...rest] = [], ...check }) =>
      first === index ? [{ ...check, within: rest }] : [],
    ),
  });
  const slot = (type: Field["type"], nullable: boolean): Attribute =>
    analysis.attribute({ name: "x", type, nullable });
  const from = raw.type;

  if (from.kind === "array" && to.kind === "array") {
    const element = slot(from.element, from.containsNull);
    const body = conformPart(element, declared(0, to.element, to.containsNull), "[]");
    return body === element ? raw : mapped("transform", raw, [element], body);
  }
  if (from.kind === "map" && to.kind === "map") {
    const [key, value] = [slot(from.key, false), slot(from.value, from.valueContainsNull)];
    const newValue = conformPart(value, declared(1, to.value, to.valueContainsNull), ".value");
    const newKey = conformPart(key, declared(0, to.key, false), ".key");
    const half =
      newValue === value
        ? raw
        : mapped("transform_values", raw, [slot(from.key, false), value], newValue);
    const unread = slot(newValue.type, newValue.nullable);
    return newKey === key ? half : mapped("transform_keys", half, [key, unread], newKey);
  }
  if (to.kind !== "struct") return raw;

  // A field is null with its struct, which is no fault of the field's.
  const present = { ...raw, nullable: false };
  const names = to.fields.map(({ name }) => constant(name, types.string));
  const parts = names.map((name) => applyFunction("get_field", [present, name]));
  const held = to.fields.map(({ name, type, nullable }, i) =>
    conformPart(defined(parts[i]), declared(i, type, nullable), `.${name}`),
  );
  if (sameType(from, to) && held.every((part, i) => part === parts[i])) return raw;
  const struct = applyFunction(
    "named_struct",
    held.flatMap((part, i) => [defined(names[i]), part]),
  );
  if (!raw.nullable) return struct;
  return choose([applyFunction("isnotnull", [raw]), struct, constant(null, struct.type)]);
}

function mapped(name: string, items: Term, params: readonly Attribute[], body: Term): Term {
  const { type, nullable } = body;
  return applyFunction(name, [
    items,
    { kind: "abstraction", args: [body], params, type, nullable },
  ]);
}
