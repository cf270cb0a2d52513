import { AnalysisError } from "../errors/errors.js";
import type { Term } from "../plan/term.js";
import type { Operand } from "../sql/dialect.js";
import { fail } from "../sql/duckdb/text.js";
import { type DataType, isNumeric, types } from "../types/data-type.js";
import { typeName } from "../types/type-name.js";
import { define, type Param } from "./entry.js";
import * as param from "./params.js";
import { partsOf } from "./vector-sql.js";

/*
 * What ML stages put around the columns that they read. Each takes any type and refuses the wrong
 * ones itself, so that the error can name the stage.
 */

/** The start of an error message: the stage and the column. */
const place = param.constant(param.string);

const widenedIf = (test: (type: DataType) => boolean): Param => ({
  expects: "a column",
  accept: (type) => (test(type) ? types.double : type),
});

const valueOf = (term: Term | undefined): unknown =>
  term?.kind === "constant" ? term.value : undefined;

function refuse(where: Term, problem: string): never {
  throw new AnalysisError({
    message: `${String(valueOf(where))} ${problem}`,
    errorClass: "DATATYPE_MISMATCH",
  });
}

const raise = (where: Operand, ...problem: (string | { sql: string })[]): string =>
  fail("USER_RAISED_EXCEPTION", `${String(valueOf(where.term))} `, ...problem);

/** The value, unless it is null or one of `faults`, each a `WHEN` clause, holds. */
function guarded(value: Operand, where: Operand, ...faults: string[]): string {
  const ifNull = raise(where, "holds a null. Use dropna or fillna first.");
  const all = value.nullable ? [`WHEN ${value} IS NULL THEN ${ifNull}`, ...faults] : faults;
  return all.length === 0 ? `${value}` : `CASE ${all.join(" ")} ELSE ${value} END`;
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
  duckdb: ([value, where]) => {
    const nan = raise(where, "holds NaN. Use dropna or fillna first.");
    return value.type.kind === "double"
      ? guarded(value, where, `WHEN isnan(${value}) THEN ${nan}`)
      : guarded(value, where);
  },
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
  duckdb: ([value, where]) => {
    const spelt = `CASE WHEN isnan(${value}) THEN 'NaN' ELSE 'an infinity' END`;
    const notFinite = raise(where, "holds ", { sql: spelt }, ". Filter such rows out first.");
    return guarded(value, where, `WHEN NOT isfinite(${value}) THEN ${notFinite}`);
  },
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
  duckdb: ([vector, where, width]) => {
    // The analyzer has already compared a width that the plan tells.
    const isKnown = vector.type.kind === "vector" && vector.type.size !== undefined;
    if (width === undefined || isKnown) return guarded(vector, where);
    const { size } = partsOf(vector);
    const fitted = `, but the model was fitted on width ${String(valueOf(width.term))}.`;
    const wrong = raise(where, "holds a vector of width ", { sql: size }, fitted);
    return guarded(vector, where, `WHEN ${size} <> ${width} THEN ${wrong}`);
  },
});
