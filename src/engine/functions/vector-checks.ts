import { AnalysisError } from "../errors/errors.js";
import type { Term } from "../plan/term.js";
import type { Operand } from "../sql/dialect.js";
import * as duckdbText from "../sql/duckdb/text.js";
import * as sparkText from "../sql/spark/text.js";
import { type DataType, isNumeric, types } from "../types/data-type.js";
import { typeName } from "../types/type-name.js";
import { define, type Param } from "./entry.js";
import * as param from "./params.js";
import * as spark from "./vector-spark-sql.js";
import * as duckdb from "./vector-sql.js";

/*
 * What ML stages put around the columns that they read. Each takes any type and refuses the wrong
 * ones itself, so that the error can name the stage.
 */

/** The start of an error message: the stage and the column. */
export const place = param.constant(param.string);

export const widenedIf = (test: (type: DataType) => boolean): Param => ({
  expects: "a column",
  accept: (type) => (test(type) ? types.double : type),
});

export const valueOf = (term: Term | undefined): unknown =>
  term?.kind === "constant" ? term.value : undefined;

export function refuse(where: Term, problem: string): never {
  throw new AnalysisError({
    message: `${String(valueOf(where))} ${problem}`,
    errorClass: "DATATYPE_MISMATCH",
  });
}

/** What the checks need of an engine's SQL. */
interface Idioms {
  readonly fail: typeof duckdbText.fail;
  readonly partsOf: typeof duckdb.partsOf;
  readonly infinity: string;
  /** The place, from 1, of the first of these doubles that is not finite. Else 0 or null. */
  readonly firstNotFinite: (list: string) => string;
  /** The item at a place, from 1. It is null if the list is. */
  readonly item: (list: string, place: string) => string;
}

export const onDuckdb: Idioms = {
  fail: duckdbText.fail,
  partsOf: duckdb.partsOf,
  infinity: "CAST('inf' AS DOUBLE)",
  firstNotFinite: (list) =>
    `list_position(list_transform(${list}, lambda stored: isfinite(stored)), false)`,
  item: (list, at) => `${list}[${at}]`,
};

export const onSpark: Idioms = {
  fail: sparkText.fail,
  partsOf: spark.partsOf,
  infinity: "double('Infinity')",
  // Spark holds NaN to be greater than infinity.
  firstNotFinite: (list) =>
    `array_position(transform(${list}, stored -> abs(stored) >= ${onSpark.infinity}), true)`,
  item: (list, at) => `element_at(${list}, CAST(${at} AS INT))`,
};

type Checked = readonly [value: Operand, where: Operand, ...rest: (Operand | undefined)[]];

/** Both engines' lowerings of a check, from one description. */
export const lowered = (
  write: (args: Checked, sql: Idioms) => string,
): Record<"duckdb" | "spark", (args: Checked) => string> => ({
  duckdb: (args) => write(args, onDuckdb),
  spark: (args) => write(args, onSpark),
});

export const raise = (
  sql: Idioms,
  where: Operand,
  ...problem: (string | { sql: string })[]
): string => sql.fail("USER_RAISED_EXCEPTION", `${String(valueOf(where.term))} `, ...problem);

const nullFault = (sql: Idioms, where: Operand): string =>
  raise(sql, where, "holds a null. Use dropna or fillna first.");

/** The value, unless it is null or one of `faults`, each a `WHEN` clause, holds. */
export function guarded(sql: Idioms, value: Operand, where: Operand, ...faults: string[]): string {
  const ifNull = nullFault(sql, where);
  const all = value.nullable ? [`WHEN ${value} IS NULL THEN ${ifNull}`, ...faults] : faults;
  return all.length === 0 ? `${value}` : `CASE ${all.join(" ")} ELSE ${value} END`;
}

/**
 * The value if it passes a test, which a null does not. So a good row costs one comparison. Both
 * engines hold NaN to be greater than infinity.
 */
function passing(sql: Idioms, value: Operand, where: Operand, test: string, fault: string): string {
  const ifNull = value.nullable ? ` WHEN ${value} IS NULL THEN ${nullFault(sql, where)}` : "";
  return `CASE WHEN ${test} THEN ${value}${ifNull} ELSE ${fault} END`;
}

export const checkedFeature = define({
  name: "checked_feature",
  kind: "scalar",
  internal: true,
  summary: "A vector, or a number or boolean as a double. Fails on null and NaN.",
  params: [widenedIf((type) => isNumeric(type) || type.kind === "boolean"), place],
  returns: ([{ type }, where]) =>
    type.kind === "double" || type.kind === "vector"
      ? type
      : refuse(
          where,
          `must be a number, a boolean or a vector, but has the type ${typeName(type)}.`,
        ),
  nullable: false,
  ...lowered(([value, where], sql) => {
    const nan = raise(sql, where, "holds NaN. Use dropna or fillna first.");
    return value.type.kind === "double"
      ? passing(sql, value, where, `${value} <= ${sql.infinity}`, nan)
      : guarded(sql, value, where);
  }),
});

export const checkedNumber = define({
  name: "checked_number",
  kind: "scalar",
  internal: true,
  summary: "A number as a double. Fails on null, NaN and infinity.",
  params: [widenedIf(isNumeric), place],
  returns: ([{ type }, where]) =>
    type.kind === "double"
      ? type
      : refuse(where, `must be a number, but has the type ${typeName(type)}.`),
  nullable: false,
  ...lowered(([value, where], sql) => {
    const spelt = `CASE WHEN isnan(${value}) THEN 'NaN' ELSE 'an infinity' END`;
    const notFinite = raise(sql, where, "holds ", { sql: spelt }, ". Filter such rows out first.");
    return passing(sql, value, where, `abs(${value}) < ${sql.infinity}`, notFinite);
  }),
});

export const checkedWeight = define({
  name: "checked_weight",
  kind: "scalar",
  internal: true,
  summary: "A checked number. Fails if it is negative.",
  params: [param.double, place],
  returns: types.double,
  ...lowered(([value, where], sql) =>
    guarded(
      sql,
      value,
      where,
      `WHEN ${value} < 0 THEN ${raise(sql, where, "holds a negative weight.")}`,
    ),
  ),
});

export const checkedVector = define({
  name: "checked_vector",
  kind: "scalar",
  internal: true,
  summary: "A vector. Fails on null, and on any width but the one given.",
  params: [param.anything, place, param.optional(param.constant(param.integer))],
  returns: ([{ type }, where, width]) => {
    if (type.kind !== "vector") {
      const advice = "Make one with VectorAssembler.";
      return refuse(where, `must be a vector, but has the type ${typeName(type)}. ${advice}`);
    }
    const size = valueOf(width);
    if (typeof size !== "number") return type;
    return (type.size ?? size) === size
      ? { kind: "vector", size }
      : refuse(where, `has width ${String(type.size)}, but the model was fitted on width ${size}.`);
  },
  nullable: false,
  ...lowered(([vector, where, width], sql) => {
    // The analyzer has already compared a width that the plan tells.
    const isKnown = vector.type.kind === "vector" && vector.type.size !== undefined;
    if (width === undefined || isKnown) return guarded(sql, vector, where);
    const { size } = sql.partsOf(vector);
    const fitted = `, but the model was fitted on width ${String(valueOf(width.term))}.`;
    const wrong = raise(sql, where, "holds a vector of width ", { sql: size }, fitted);
    return guarded(sql, vector, where, `WHEN ${size} <> ${width} THEN ${wrong}`);
  }),
});

export const finiteWidth = define({
  name: "finite_width",
  kind: "scalar",
  internal: true,
  summary: "The width of a checked vector. Fails if an element is NaN or infinite.",
  params: [param.anything, place],
  returns: types.integer,
  ...lowered(([vector, where], sql) => {
    const { size, indices, values } = sql.partsOf(vector);
    const at = sql.firstNotFinite(values);
    const value = sql.item(values, at);
    const spelt = `CASE WHEN isnan(${value}) THEN 'NaN' WHEN ${value} > 0 THEN 'Infinity' ELSE '-Infinity' END`;
    const index = `coalesce(${sql.item(indices, at)}, ${at} - 1)`;
    const advice = " of a vector. Filter such rows out first.";
    const found = raise(sql, where, "holds ", { sql: spelt }, " at index ", { sql: index }, advice);
    return `CASE WHEN ${at} > 0 THEN ${found} ELSE ${size} END`;
  }),
});
