import type { Term } from "../plan/term.js";
import type { Operand } from "../sql/dialect.js";
import { cast } from "../sql/duckdb/cast.js";
import { orderKey, orderKeys } from "../sql/duckdb/order-key.js";
import * as duckdb from "../sql/duckdb/text.js";
import * as spark from "../sql/spark/text.js";
import { commonType } from "../types/coercion.js";
import { type DataType, types } from "../types/data-type.js";
import { sparkTypeName } from "../types/type-name.js";
import { mergedType } from "./collections/nested-params.js";
import { define, type FunctionEntry, type Param } from "./entry.js";
import * as param from "./params.js";
import { allAlike, operandTypes } from "./unify.js";

const NOT_FINITE = [
  "CAST_OVERFLOW",
  "NaN or infinity cannot be cast to a decimal. Use tryCast to get null.",
] as const;

/** A `unify` rule for a test and the two results that it chooses between. */
function resultsAlike([test, ...results]: readonly [Term, ...Term[]]): DataType[] | undefined {
  const alike = allAlike(results);
  return alike && [test.type, ...alike];
}

const comparedAs = (args: readonly Term[]): DataType | undefined => commonType(operandTypes(args));

const besideZero = (type: DataType): DataType | undefined => commonType([type, types.integer]);

/** A number, or what can be compared with one, in its own type. */
const zeroLike: Param = { expects: "a number", accept: (type) => besideZero(type) && type };

const keyOf = (value: Operand, type: DataType): string =>
  orderKey(`(${cast(`${value}`, value.type, type, "ansi")})`, type);

const RAISED = "USER_RAISED_EXCEPTION";
const NOT_TRUE = "A condition of assert_true does not hold.";

const raised = (dialect: typeof duckdb | typeof spark, message: Operand | undefined): string =>
  dialect.fail(RAISED, message === undefined ? NOT_TRUE : { sql: `${message}` });

function simpleName(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `array<${simpleName(type.element)}>`;
    case "map":
      return `map<${simpleName(type.key)},${simpleName(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((each) => `${each.name}:${simpleName(each.type)}`).join()}>`;
    default:
      return sparkTypeName(type).toLowerCase();
  }
}

export const conditionalFunctions: readonly FunctionEntry[] = [
  define({
    name: "if",
    kind: "scalar",
    summary: "The second argument if the condition holds, and otherwise the third.",
    internal: true,
    neverFails: true,
    params: [param.boolean, param.anything, param.anything],
    unify: resultsAlike,
    returns: ([, ...results]) => mergedType(results),
    nullable: ([, result, otherwise]) => result.nullable || otherwise.nullable,
    display: (args) => `(IF(${args.join(", ")}))`,
    duckdb: ([test, result, otherwise]) => `CASE WHEN ${test} THEN ${result} ELSE ${otherwise} END`,
  }),
  define({
    name: "nvl",
    aliases: ["ifnull"],
    kind: "scalar",
    summary: "The first argument, or the second where the first is null.",
    neverFails: true,
    params: [param.anything, param.anything],
    unify: allAlike,
    returns: mergedType,
    nullable: (args) => args.every((arg) => arg.nullable),
    duckdb: "coalesce",
  }),
  define({
    name: "nvl2",
    kind: "scalar",
    summary: "The second argument where the first is not null, and otherwise the third.",
    neverFails: true,
    params: [param.anything, param.anything, param.anything],
    unify: resultsAlike,
    returns: ([, ...results]) => mergedType(results),
    nullable: ([, result, otherwise]) => result.nullable || otherwise.nullable,
    duckdb: ([test, result, otherwise]) =>
      `CASE WHEN ${test} IS NOT NULL THEN ${result} ELSE ${otherwise} END`,
  }),
  define({
    name: "nullif",
    kind: "scalar",
    summary: "The first argument, or null where it equals the second.",
    params: [param.orderable, param.orderable],
    unify: (args) => {
      const type = comparedAs(args);
      return type && [args[0].type, type];
    },
    returns: ([value]) => value.type,
    nullable: true,
    duckdb: ([value, other]) => {
      const type = mergedType([value, other]);
      return `CASE WHEN ${keyOf(value, type)} = ${keyOf(other, type)} THEN NULL ELSE ${value} END`;
    },
  }),
  define({
    name: "nullifzero",
    kind: "scalar",
    summary: "A number, or null where it is zero.",
    params: [zeroLike],
    returns: ([value]) => value.type,
    nullable: true,
    duckdb: ([value]) => {
      const number = value.type.kind === "string" ? keyOf(value, types.long) : `${value}`;
      return `CASE WHEN ${number} != 0 THEN ${value} END`;
    },
  }),
  define({
    name: "zeroifnull",
    kind: "scalar",
    summary: "A number, or zero where it is null.",
    neverFails: true,
    params: [{ expects: "a number", accept: besideZero }],
    returns: ([value]) => value.type,
    nullable: false,
    duckdb: ([value]) => `coalesce(${value}, 0)`,
  }),
  define({
    name: "equal_null",
    kind: "scalar",
    summary: "Whether two values are equal, or both null.",
    neverFails: true,
    params: [param.orderable, param.orderable],
    unify: (args) => {
      const type = comparedAs(args);
      return type && [type, type];
    },
    returns: types.boolean,
    nullable: false,
    duckdb: (sides) => orderKeys(sides).join(" IS NOT DISTINCT FROM "),
  }),
  define({
    name: "raise_error",
    kind: "scalar",
    summary: "Fails the query with a message.",
    params: [param.value(param.string)],
    returns: types.null,
    nullable: false,
    display: ([message]) => `raise_error(${RAISED}, map(errorMessage, ${message}))`,
    duckdb: ([message]) => raised(duckdb, message),
    spark: ([message]) => raised(spark, message),
  }),
  define({
    name: "assert_true",
    kind: "scalar",
    summary: "Null if a condition holds. Otherwise it fails the query, with the message if given.",
    params: [param.boolean, param.optional(param.value(param.string))],
    returns: types.null,
    nullable: true,
    display: ([test, message = `'${test}' is not true!`]) => `assert_true(${test}, ${message})`,
    duckdb: ([test, message]) => `if(${test}, NULL, ${raised(duckdb, message)})`,
    spark: ([test, message]) => `if(${test}, NULL, ${raised(spark, message)})`,
  }),
  define({
    name: "typeof",
    kind: "scalar",
    summary: "The type of a value, as Spark's SQL spells it.",
    neverFails: true,
    params: [param.anything],
    returns: types.string,
    nullable: false,
    duckdb: ([{ type }]) => duckdb.quote(simpleName(type)),
    spark: ([{ type }]) => spark.quote(simpleName(type)),
  }),
  define({
    name: "coalesce",
    kind: "scalar",
    summary: "The first argument that is not null.",
    params: [param.anything],
    rest: param.anything,
    unify: allAlike,
    returns: mergedType,
    nullable: (args) => args.every((arg) => arg.nullable),
    duckdb: "coalesce",
  }),
  define({
    name: "require_finite",
    kind: "scalar",
    summary: "A number on its way to a decimal, which has no NaN and no infinity.",
    internal: true,
    params: [param.floating],
    returns: ([value]) => value.type,
    duckdb: ([value]) =>
      `CASE WHEN NOT isfinite(${value}) THEN ${duckdb.fail(...NOT_FINITE)} ELSE ${value} END`,
    spark: ([value]) =>
      `if(abs(${value}) >= double('Infinity'), ${spark.fail(...NOT_FINITE)}, ${value})`,
  }),
  define({
    name: "nanvl",
    kind: "scalar",
    summary: "The first number, or the second where the first is NaN.",
    params: [param.floating, param.floating],
    unify: (args) =>
      args.every((arg) => param.floating.accept(arg.type))
        ? args.map(() =>
            args.every((arg) => arg.type.kind === "float") ? types.float : types.double,
          )
        : undefined,
    returns: ([value]) => value.type,
    duckdb: ([value, other]) => `CASE WHEN isnan(${value}) THEN ${other} ELSE ${value} END`,
  }),
];
