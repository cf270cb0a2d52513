import type { $ZodCheckDef, $ZodShape, $ZodType, $ZodTypes } from "zod/v4/core";
import { arrayOf, mapOf, structOf, types } from "../../engine/types/data-type.js";
import { markOf } from "./column-marks.js";
import { checksOf, type Declaration, noColumnType, plain, type Rule } from "./declaration.js";
import { declareMembers, declareUnion, formatOf } from "./scalar-types.js";
import { finite, sqlCheck } from "./sql-checks.js";

type Def = $ZodTypes["_zod"]["def"];

/** Reads a zod type as a column. `path` names it in errors. */
export function declare(schema: $ZodType, path: string): Declaration {
  const checks = checksOf(schema);
  const typing = checks.find(markOf) ?? checks.find(formatOf);
  const declared = (typing && declareByCheck(typing, schema)) ?? declareByType(schema, path);
  const rules = checks
    .filter((check) => check !== typing)
    .map((check): Rule => sqlCheck(check, declared.type) ?? "zod");
  return { ...declared, rules: [...declared.rules, ...rules] };
}

/** The column that one check decides: a mark of `t`, or a numeric format. */
function declareByCheck(check: $ZodCheckDef, schema: $ZodType): Declaration | undefined {
  const marked = markOf(check);
  if (marked !== undefined) return plain(marked);
  return ["number", "bigint"].includes(schema._zod.def.type) ? formatOf(check) : undefined;
}

function declareByType(schema: $ZodType, path: string): Declaration {
  const def = schema._zod.def as Def;
  switch (def.type) {
    case "string":
      return plain(types.string);
    case "template_literal":
      return plain(types.string, "zod");
    case "number":
      return plain(types.double, finite);
    case "bigint":
      return plain(types.bigint);
    case "boolean":
      return plain(types.boolean);
    case "date":
      return plain(types.timestamp);
    case "enum":
    case "literal":
    case "null":
      return declareMembers([...(schema._zod.values ?? [])], path);
    case "union":
      return declareOptions(def.options, path);
    case "readonly":
      return declare(def.innerType, path);
    case "nullable":
    case "optional": {
      const inner = declare(def.innerType, path);
      if (inner.nullable) return inner;
      const missing = def.type === "nullable" ? null : undefined;
      return {
        ...inner,
        nullable: true,
        toZod: (value) => (value === null ? missing : inner.toZod(value)),
      };
    }
    case "array":
      return declareArray(declare(def.element, path));
    case "map":
      return declareMap(declare(def.keyType, path), declare(def.valueType, path), path);
    case "object":
      if (!hasFixedKeys(def)) throw noColumnType(path, "an object without fixed keys");
      return declareStruct(def.shape, path);
    default:
      throw noColumnType(path, `zod's ${def.type === "pipe" ? "transform or pipe" : def.type}`);
  }
}

/** Whether a zod object has keys, and admits no others in its output. */
export function hasFixedKeys(def: { shape: $ZodShape; catchall?: $ZodType | undefined }): boolean {
  return Object.keys(def.shape).length > 0 && (def.catchall?._zod.def.type ?? "never") === "never";
}

function declareOptions(options: readonly $ZodType[], path: string): Declaration {
  const isNull = (value: unknown): boolean => value === null || value === undefined;
  const valuesOf = (option: $ZodType): unknown[] => [...(option._zod.values ?? [])];
  const empty = options.filter((option) => option._zod.values && valuesOf(option).every(isNull));
  const others = options.filter((option) => !empty.includes(option));
  return declareUnion(
    others.map((option) => declare(option, path)),
    empty.flatMap(valuesOf),
    path,
  );
}

/** The rules of a nested value's parts, as its own. */
const rulesOfParts = (...parts: Declaration[]): Rule[] =>
  parts.flatMap(({ rules }, i) =>
    rules.map((rule) => (rule === "zod" ? rule : { ...rule, within: [i, ...(rule.within ?? [])] })),
  );

function declareArray(element: Declaration): Declaration {
  return {
    ...plain(arrayOf(element.type, element.nullable), ...rulesOfParts(element)),
    toZod: (array) => (array as unknown[]).map(element.toZod),
  };
}

function declareMap(key: Declaration, value: Declaration, path: string): Declaration {
  if (key.nullable) throw noColumnType(path, "a nullable key");
  return {
    ...plain(mapOf(key.type, value.type, value.nullable), ...rulesOfParts(key, value)),
    toZod: (map) =>
      new Map([...(map as Map<unknown, unknown>)].map(([k, v]) => [key.toZod(k), value.toZod(v)])),
  };
}

function declareStruct(shape: $ZodShape, path: string): Declaration {
  const parts = Object.entries(shape).map(([name, schema]) => ({
    name,
    ...declare(schema, `${path}.${name}`),
  }));
  const type = structOf(parts.map(({ name, type, nullable }) => ({ name, type, nullable })));
  return {
    ...plain(type, ...rulesOfParts(...parts)),
    toZod: (struct) =>
      Object.fromEntries(
        parts.map(({ name, toZod }) => [name, toZod((struct as Record<string, unknown>)[name])]),
      ),
  };
}
