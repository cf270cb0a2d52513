import { defined } from "../../errors/defined.js";
import { AnalysisError, UnsupportedError } from "../../errors/errors.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { mapFrom } from "../../sql/duckdb/lists.js";
import { packed } from "../../sql/duckdb/nested.js";
import { arrayOf, type Field, isIntegral, mapOf, structOf } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { allAlike, unifyTerms } from "../unify.js";
import * as nested from "./nested-params.js";

/** The first and the second members of arguments that come in pairs. */
export function unzip<A>(args: readonly A[]): [A[], A[]] {
  if (args.length % 2 === 1) {
    throw new AnalysisError({
      errorClass: "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
      message: `Keys or names, and their values, must come in pairs, but there are ${args.length} arguments.`,
    });
  }
  return [args.filter((_, i) => i % 2 === 0), args.filter((_, i) => i % 2 === 1)];
}

/** The name that a column, or a field that was read, passes on to a struct. */
export function ownName(term: Term): string | undefined {
  if (term.kind === "attribute") return term.name;
  const isField = term.kind === "application" && term.entry.name === "get_field";
  return isField ? fieldName(defined(term.args[1])) : undefined;
}

export function fieldName(term: Term): string {
  if (term.kind === "constant" && typeof term.value === "string") return term.value;
  throw new AnalysisError({
    errorClass: "DATATYPE_MISMATCH.CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING",
    message: "The name of a struct's field must be a string literal.",
  });
}

export function packedFields(values: readonly (Operand | string)[]): string {
  if (values.length > 0) return packed(values.map(String));
  throw new UnsupportedError({ message: "On the embedded engine, a struct needs a field." });
}

const fieldFor = (name: string, { type, nullable }: Term): Field => ({ name, type, nullable });

const anyNull = (args: readonly Term[]): boolean => args.some((arg) => arg.nullable);

const constructor = { kind: "scalar", params: [], rest: param.anything, nullable: false } as const;

export const constructionFunctions: readonly FunctionEntry[] = [
  define({
    ...constructor,
    name: "array",
    summary: "An array of the arguments.",
    neverFails: true,
    unify: allAlike,
    returns: (args) => arrayOf(nested.mergedType(args), anyNull(args)),
    fold: (values) => values,
    duckdb: (args) => `[${args.join(", ")}]`,
  }),
  define({
    ...constructor,
    name: "struct",
    summary: "A struct of the arguments.",
    embeddedLimits: "A struct needs at least one field.",
    neverFails: true,
    returns: (args) => structOf(args.map((arg, i) => fieldFor(ownName(arg) ?? `col${i + 1}`, arg))),
    duckdb: packedFields,
  }),
  define({
    ...constructor,
    name: "named_struct",
    summary: "A struct of names and values in turn.",
    internal: true,
    neverFails: true,
    returns: (args) => {
      const [names, values] = unzip(args);
      return structOf(values.map((value, i) => fieldFor(fieldName(defined(names[i])), value)));
    },
    fold: (args) => {
      const [names, values] = unzip(args);
      if (names.length === 0 || new Set(names).size < names.length) return undefined;
      return Object.fromEntries(names.map((name, i) => [String(name), values[i]]));
    },
    duckdb: (args) => packedFields(unzip(args)[1]),
  }),
  define({
    ...constructor,
    name: "map",
    summary: "A map of keys and values. A null or repeated key is an error.",
    unify: (args) => {
      const [key, value] = unzip(args).map(unifyTerms);
      const comparable = key && nested.mapKey.accept(key);
      return comparable && value && args.map((_, i) => (i % 2 === 0 ? comparable : value));
    },
    returns: (args) => {
      const [keys, values] = unzip(args);
      return mapOf(nested.mergedType(keys), nested.mergedType(values), anyNull(values));
    },
    fold: (args, type) => {
      const [keys, values] = unzip(args);
      const { key } = nested.mapType({ type });
      // JavaScript tells other keys apart by identity, and bad keys must fail when the query runs.
      if (key.kind !== "string" && !isIntegral(key)) return undefined;
      const map = new Map(keys.map((each, i) => [each, values[i]]));
      return map.has(null) || map.size < keys.length ? undefined : map;
    },
    duckdb: (args, call) => {
      const [keys, values] = unzip(args);
      return mapFrom(`[${keys.join(", ")}]`, `[${values.join(", ")}]`, nested.mapType(call).key);
    },
  }),
];
