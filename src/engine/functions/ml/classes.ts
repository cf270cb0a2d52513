import type { Operand } from "../../sql/dialect.js";
import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import { constant, double, integer } from "../params.js";
import { lowered, place, raise } from "../vector-checks.js";
import * as spark from "../vector-spark-sql.js";
import { dense, partsOf } from "../vector-sql.js";
import { building, vector } from "../vectors.js";

/* From a classifier's scores to its verdict. Scores are finite, and their vectors are dense. */

const checkedClass = define({
  ...building,
  name: "checked_class",
  summary: "A checked number. Fails unless it is whole, at least 0 and below a count of classes.",
  params: [double, place, constant(integer)],
  returns: types.double,
  ...lowered(([label, where, count], sql) => {
    const last = count?.term.kind === "constant" ? Number(count.term.value) - 1 : 0;
    const rule = `, but a class is a whole number from 0 to ${last}. StringIndexer makes such labels.`;
    const wrong = raise(sql, where, "holds the label ", { sql: `${label}` }, rule);
    const isClass = `${label} >= 0 AND ${label} <= ${last} AND ${label} = floor(${label})`;
    return `CASE WHEN ${isClass} THEN ${label} ELSE ${wrong} END`;
  }),
});

const unknownScores = define({
  ...building,
  name: "unknown_scores",
  summary: "Stands for a model's scores before the fit: a vector whose width the plan cannot tell.",
  params: [double],
  returns: { kind: "vector" },
  duckdb: ([score]) => dense(`[${score}]`),
  spark: ([score]) => spark.dense(`array(${score})`),
});

const opposedScores = define({
  ...building,
  name: "opposed_scores",
  summary: "The scores of two classes, from that of the second: a vector of -score and score.",
  params: [double],
  returns: { kind: "vector", size: 2 },
  duckdb: ([score]) => dense(`[-${score}, ${score}]`),
  spark: ([score]) => spark.dense(`array(-${score}, ${score})`),
});

const logistic = define({
  ...building,
  name: "inverse_logit",
  summary: "The probability that has these log-odds.",
  params: [double],
  returns: types.double,
  duckdb: ([odds]) => `(1 / (1 + exp(-${odds})))`,
  spark: ([odds]) => `(1D / (1D + exp(-${odds})))`,
});

const vectorShares = define({
  ...building,
  name: "vector_shares",
  summary: "Each element of a dense vector, divided by their sum.",
  params: [vector],
  returns: ([{ type }]) => type,
  duckdb: ([input]) => {
    const { values } = partsOf(input);
    return dense(`list_transform(${values}, lambda stored: stored / list_sum(${values}))`);
  },
  spark: ([input]) => {
    const { values } = spark.partsOf(input);
    const sums = `array_repeat(aggregate(${values}, 0D, (total, term) -> total + term), array_size(${values}))`;
    return spark.dense(`zip_with(${values}, ${sums}, (stored, total) -> stored / total)`);
  },
});

const vectorRelativeExp = define({
  ...building,
  name: "vector_relative_exp",
  summary: "The exponential of each element of a dense vector, divided by that of the greatest.",
  params: [vector],
  returns: ([{ type }]) => type,
  duckdb: ([input]) => {
    const { values } = partsOf(input);
    return dense(`list_transform(${values}, lambda stored: exp(stored - list_max(${values})))`);
  },
  spark: ([input]) => {
    const { values } = spark.partsOf(input);
    return spark.dense(`transform(${values}, stored -> exp(stored - array_max(${values})))`);
  },
});

function firstGreatest(scores: readonly [Operand, Operand, ...Operand[]]): string {
  const [first, second] = scores;
  const cases = scores.map((score, k) => `WHEN ${score} THEN ${k}`).join(" ");
  return scores.length === 2
    ? `CAST(${second} > ${first} AS DOUBLE)`
    : `CAST(CASE greatest(${scores.join(", ")}) ${cases} END AS DOUBLE)`;
}

const indexOfGreatest = define({
  ...building,
  name: "index_of_greatest",
  summary: "The index, from 0, of the first of the greatest arguments.",
  params: [double, double],
  rest: double,
  returns: types.double,
  duckdb: (scores) => firstGreatest(scores),
  spark: (scores) => firstGreatest(scores),
});

/** The building blocks of classifiers. */
export const classFunctions: readonly FunctionEntry[] = [
  checkedClass,
  unknownScores,
  opposedScores,
  logistic,
  vectorShares,
  vectorRelativeExp,
  indexOfGreatest,
];
