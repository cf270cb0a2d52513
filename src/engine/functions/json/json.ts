import { AnalysisError, UnsupportedError } from "../../errors/errors.js";
import { parseSchema } from "../../parser/parse.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { bind } from "../../sql/duckdb/binding.js";
import { jsonDocument, jsonText, memberOf, membersOf } from "../../sql/duckdb/json/document.js";
import { atPath } from "../../sql/duckdb/json/path.js";
import { fromJson } from "../../sql/duckdb/json/read.js";
import { toJson } from "../../sql/duckdb/json/write.js";
import { once } from "../../sql/duckdb/lists.js";
import { storageType } from "../../sql/spark/storage-type.js";
import { quote } from "../../sql/spark/text.js";
import { isAtomic } from "../../types/coercion.js";
import { arrayOf, type DataType, mapOf, structOf, types } from "../../types/data-type.js";
import { typeName } from "../../types/type-name.js";
import { generatedRow } from "../collections/generators.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { options, sparkOptions, timeFormats } from "./options.js";

const OPTION_LIMITS = "Its only options are `dateFormat` and `timestampFormat`.";

const nestedValue: Param = {
  expects: "a struct, an array or a map",
  accept: (type) => (isAtomic(type) || type.kind === "vector" ? undefined : type),
};

function invalidSchema(why: string): never {
  throw new AnalysisError({
    errorClass: "DATATYPE_MISMATCH.INVALID_JSON_SCHEMA",
    message: `The schema of from_json ${why}.`,
  });
}

/** The same type with null allowed everywhere, since JSON can lack any part. */
function loosened(type: DataType): DataType {
  switch (type.kind) {
    case "array":
      return arrayOf(loosened(type.element), true);
    case "map":
      if (type.key.kind !== "string") invalidSchema("has a map whose keys are not strings");
      return mapOf(type.key, loosened(type.value), true);
    case "struct":
      return structOf(
        type.fields.map(({ name, type }) => ({ name, type: loosened(type), nullable: true })),
      );
    case "vector":
      return invalidSchema("has a vector. Read an array of numbers instead");
    default:
      return type;
  }
}

/** A schema is text in SQL, and a null of the wanted type when it comes from zod. */
function schemaOf(schema: Term): DataType {
  const text = schema.kind === "constant" ? schema.value : undefined;
  const type = typeof text === "string" ? parseSchema(text) : schema.type;
  if (isAtomic(type)) invalidSchema(`must be a struct, an array or a map, not ${typeName(type)}`);
  return loosened(type);
}

const ofRoot = (text: Operand, kind: "ARRAY" | "OBJECT", read: string): string =>
  bind(
    jsonDocument(`${text}`, "paths"),
    (json) => `CASE WHEN json_type(${json}) = '${kind}' THEN ${read}(${json}) END`,
  );

const reader = { kind: "scalar", nullable: true, neverFails: true } as const;

export const jsonFunctions: readonly FunctionEntry[] = [
  define({
    ...reader,
    name: "get_json_object",
    summary: "The text at a path such as `$.a[0].b` in JSON, or null if there is none.",
    embeddedLimits: "The path must be a literal, with at most one `[*]`.",
    params: [param.string, param.value(param.string)],
    returns: types.string,
    duckdb: ([text, { term }]) => {
      if (term.kind !== "constant") {
        throw new UnsupportedError({
          message: "On the embedded engine, the path of get_json_object must be a string literal.",
        });
      }
      const path = term.value;
      return typeof path === "string" ? once(text, (it) => atPath(it, path)) : "NULL";
    },
  }),
  define({
    name: "json_tuple",
    kind: "generator",
    summary: "One row with the text of each given key of a JSON object.",
    params: [param.string, param.value(param.string)],
    rest: param.value(param.string),
    returns: ([, ...keys]) =>
      structOf(keys.map((_, i) => ({ name: `c${i}`, type: types.string, nullable: true }))),
    duckdb: ([text, ...keys]) => {
      const row = (members: string): string =>
        generatedRow(
          keys.map((key) =>
            bind(
              `CASE WHEN ${key} IS NOT NULL THEN ${memberOf(members, `${key}`, true)} END`,
              jsonText,
            ),
          ),
        );
      const document = once(text, (it) => jsonDocument(it, "paths"));
      return `[${bind(bind(document, membersOf), row)}]`;
    },
  }),
  define({
    ...reader,
    name: "json_array_length",
    summary: "The number of elements in a JSON array, or null for any other text.",
    params: [param.string],
    returns: types.integer,
    duckdb: ([text]) => ofRoot(text, "ARRAY", "json_array_length"),
  }),
  define({
    ...reader,
    name: "json_object_keys",
    summary: "The keys of a JSON object, or null for any other text.",
    params: [param.string],
    returns: arrayOf(types.string, false),
    duckdb: ([text]) => ofRoot(text, "OBJECT", "json_keys"),
  }),
  define({
    name: "to_json",
    kind: "scalar",
    summary: "A struct, an array or a map as JSON. A struct's null fields are left out.",
    embeddedLimits: `${OPTION_LIMITS} A map's keys cannot be binary or doubly nested.`,
    neverFails: true,
    params: [nestedValue, options],
    returns: types.string,
    display: ([value]) => `to_json(${value})`,
    duckdb: ([value, given]) =>
      once(value, (it) => toJson(it, value.type, timeFormats(given, "format"))),
    spark: ([value, given]) => `to_json(${value}${sparkOptions(given)})`,
  }),
  define({
    name: "from_json",
    kind: "scalar",
    summary: "JSON as a value of a schema. What is missing or does not fit becomes null.",
    embeddedLimits:
      `${OPTION_LIMITS} A map with a repeated key is an error, and so is a fraction of more ` +
      "than 15 digits when the schema has a decimal of more than 15. Planning time doubles with each level of structs.",
    params: [param.string, param.constant(param.anything), options],
    returns: ([, schema]) => schemaOf(schema),
    nullable: true,
    display: ([text]) => `from_json(${text})`,
    duckdb: ([text, , given], { type }) => fromJson(text, type, timeFormats(given, "parse")),
    spark: ([text, , given], { type }) =>
      `from_json(${text}, ${quote(storageType(type))}${sparkOptions(given)})`,
  }),
];
