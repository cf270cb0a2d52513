import type { Operand } from "../../sql/dialect.js";
import { mapList } from "../../sql/duckdb/binding.js";
import { pad } from "../../sql/duckdb/strings/slices.js";
import { fail } from "../../sql/duckdb/text.js";
import { arrayOf, types } from "../../types/data-type.js";
import { concatArrays } from "../collections/array-overloads.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { allBinaryOrStrings, total } from "./text-params.js";

const stringOrStrings: Param = {
  expects: "a string or an array of strings",
  accept: (type) =>
    type.kind === "array"
      ? param.string.accept(type.element) && arrayOf(types.string, type.containsNull)
      : param.string.accept(type),
};

/** An array as one string, or null if it has none. DuckDB's own join needs a literal separator. */
function flattened(value: Operand, separator: Operand): string {
  if (value.type.kind !== "array") return `${value}`;
  const led = mapList(`${value}`, (each) => `${separator} || ${each}`);
  return `substr(list_aggr(${led}, 'string_agg', ''), length(${separator}) + 1)`;
}

function padEntry(name: string, side: string): FunctionEntry {
  const shared = {
    ...total,
    name,
    summary: `A string or binary value, filled on the ${side} or cut to a length.`,
  };
  const ofBytes = define({
    ...shared,
    params: [param.anything, param.integer, param.optional(param.anything)],
    returns: types.binary,
    duckdb: ([value, size, filler]) => pad(name, value, size, `${filler ?? "unhex('00')"}`),
  });
  return define({
    ...shared,
    overload: ([value, , filler = value]) =>
      value?.type.kind === "binary" && filler?.type.kind === "binary" ? ofBytes : undefined,
    params: [param.string, param.integer, param.withDefault(param.value(param.string), " ")],
    returns: types.string,
    duckdb: ([text, size, filler]) => pad(name, text, size, `${filler}`),
  });
}

export const joinFunctions: readonly FunctionEntry[] = [
  define({
    ...total,
    name: "concat",
    summary: "Strings, binary values or arrays, end to end. Null if any is.",
    overload: (args) => (args.some((arg) => arg.type.kind === "array") ? concatArrays : undefined),
    params: [],
    rest: param.stringOrBinary,
    unify: allBinaryOrStrings(),
    returns: ([first]) => first?.type ?? types.string,
    fold: (values) => (values.every((it) => typeof it === "string") ? values.join("") : undefined),
    duckdb: (args) => args.join(" || ") || "''",
  }),
  define({
    ...total,
    name: "concat_ws",
    summary: "Strings, and the strings of arrays, with a separator between them. Skips nulls.",
    params: [param.value(param.string)],
    rest: stringOrStrings,
    returns: types.string,
    nullable: ([separator]) => separator.nullable,
    duckdb: ([separator, ...values]) =>
      `concat_ws(${separator}, ${values.map((each) => flattened(each, separator)).join(", ") || "''"})`,
  }),
  padEntry("lpad", "left"),
  padEntry("rpad", "right"),
  define({
    name: "repeat",
    kind: "scalar",
    summary: "A string, some times over.",
    params: [param.string, param.integer],
    returns: types.string,
    duckdb: "repeat",
  }),
  define({
    name: "space",
    kind: "scalar",
    summary: "A string of so many spaces.",
    params: [param.integer],
    returns: types.string,
    duckdb: ([count]) => `repeat(' ', ${count})`,
  }),
  define({
    name: "elt",
    kind: "scalar",
    summary: "The nth of the other arguments, counting from 1. It must be there.",
    params: [param.integer, param.stringOrBinary],
    rest: param.stringOrBinary,
    unify: allBinaryOrStrings(1),
    returns: ([, first]) => first.type,
    duckdb: ([n, ...options]) => {
      const branches = options.map((option, i) => `WHEN ${n} = ${i + 1} THEN ${option}`);
      const why = ` is out of bounds: elt has values from 1 to ${options.length}.`;
      const missing = fail("INVALID_ARRAY_INDEX", "The index ", { sql: `${n}` }, why);
      return `CASE ${branches.join(" ")} WHEN ${n} IS NOT NULL THEN ${missing} END`;
    },
  }),
];
