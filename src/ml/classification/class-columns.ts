import { call, caseOf, type Expression, literal } from "../../engine/plan/expression.js";
import { types } from "../../engine/types/data-type.js";
import { DenseVector } from "../../engine/types/vector.js";
import { elementOf } from "../input/training-vector.js";
import { standInPrediction } from "../regression/predictor.js";
import type { Resolved } from "../stage/parameters.js";
import type { Cell, StageRow } from "../stage/stage-row.js";
import type { StageTable } from "../stage/stage-table.js";
import type { ClassifierOptions, UnsetInClassifier } from "./classifier.js";

type Params = Resolved<ClassifierOptions, UnsetInClassifier>;

/** How a model's raw scores, which are finite, become probabilities and a class. */
export interface ClassRule {
  readonly numClasses: number;
  /**
   * `shares` divides each score by their sum, and `softmax` does so to their exponentials. For the
   * two scores `[-m, m]`, `logistic` takes the log-odds to be `m`, and `doubledLogistic` `2m`.
   */
  readonly link: "shares" | "softmax" | "logistic" | "doubledLogistic";
  /** If set, it decides in place of `thresholds`: class 1 wins when its score is above this. */
  readonly cutoff?: number | undefined;
}

const double = (value: number): Expression => literal(value, types.double);

const steepness = ({ link }: ClassRule): number => (link === "doubledLogistic" ? 2 : 1);

/** What a classifier's `extend` adds before it has a model. */
export function addStandInClassColumns(table: StageTable, params: Params): StageTable {
  const number = standInPrediction(table, params);
  const scores = call("unknown_scores", number);
  return table
    .add(params.rawPredictionCol, scores)
    .add(params.probabilityCol, scores)
    .add(params.predictionCol, number);
}

/** Adds a model's three columns. `raw` is a dense vector, best made by `dense_vector`. */
export function addClassColumns(
  table: StageTable,
  { rawPredictionCol, probabilityCol, predictionCol, thresholds }: Params,
  rule: ClassRule,
  raw: Expression,
): StageTable {
  const each = (name: string): Expression[] =>
    Array.from({ length: rule.numClasses }, (_, k) => elementOf(table.column(name), k));
  const merits =
    thresholds === undefined
      ? each(rawPredictionCol)
      : each(probabilityCol).map((chance, k) => meritIn(chance, thresholds[k] ?? 1));
  const contest =
    rule.cutoff === undefined
      ? merits
      : [double(rule.cutoff), elementOf(table.column(rawPredictionCol), 1)];
  return table
    .add(rawPredictionCol, raw)
    .add(probabilityCol, probabilitiesIn(table.column(rawPredictionCol), rule))
    .add(predictionCol, call("index_of_greatest", ...contest));
}

function probabilitiesIn(raw: Expression, rule: ClassRule): Expression {
  if (rule.link === "shares") return call("vector_shares", raw);
  if (rule.link === "softmax") return call("vector_shares", call("vector_relative_exp", raw));
  const chance = (other: number): Expression =>
    call("inverse_logit", call("product_of", elementOf(raw, other), double(-steepness(rule))));
  return call("dense_vector", chance(1), chance(0));
}

const meritIn = (chance: Expression, threshold: number): Expression =>
  threshold === 0
    ? caseOf(call(">", chance, double(0)), double(Infinity), double(-1))
    : call("/", chance, double(threshold));

/** Does for one row what `addClassColumns` does. `raw` gives a new array for each row. */
export function scoreClassColumns(
  row: StageRow,
  { rawPredictionCol, probabilityCol, predictionCol, thresholds }: Params,
  rule: ClassRule,
  raw: Cell<Float64Array>,
): void {
  const scores = row.add(rawPredictionCol, (cells) => new DenseVector(raw(cells)));
  const chances = row.add(
    probabilityCol,
    (cells) => new DenseVector(probabilitiesOf(scores(cells).values, rule)),
  );
  const { cutoff } = rule;
  row.add(predictionCol, (cells) => {
    if (cutoff !== undefined) return Number((scores(cells).values[1] ?? 0) > cutoff);
    if (thresholds === undefined) return indexOfGreatest(scores(cells).values);
    return indexOfGreatest(chances(cells).values.map((p, k) => meritOf(p, thresholds[k] ?? 1)));
  });
}

function probabilitiesOf(raw: Float64Array, rule: ClassRule): Float64Array {
  if (rule.link === "shares") return sharesOf(raw);
  const values = new Float64Array(raw.length);
  if (rule.link !== "softmax") {
    values[0] = 1 / (1 + Math.exp(steepness(rule) * (raw[1] ?? 0)));
    values[1] = 1 / (1 + Math.exp(steepness(rule) * (raw[0] ?? 0)));
    return values;
  }
  const greatest = raw[indexOfGreatest(raw)] ?? 0;
  for (let k = 0; k < raw.length; k++) values[k] = Math.exp((raw[k] ?? 0) - greatest);
  return sharesOf(values);
}

function sharesOf(values: Float64Array): Float64Array {
  const shares = new Float64Array(values.length);
  let total = 0;
  for (const value of values) total += value;
  for (let k = 0; k < values.length; k++) shares[k] = (values[k] ?? 0) / total;
  return shares;
}

const meritOf = (chance: number, threshold: number): number =>
  threshold > 0 ? chance / threshold : chance > 0 ? Infinity : -1;

function indexOfGreatest(values: Float64Array): number {
  let best = 0;
  for (let k = 1; k < values.length; k++) if ((values[k] ?? 0) > (values[best] ?? 0)) best = k;
  return best;
}

/** What is wrong, unless there is a threshold for each class. */
export function thresholdsProblem(
  thresholds: readonly number[] | undefined,
  numClasses: number,
): string | undefined {
  if (thresholds === undefined || thresholds.length === numClasses) return undefined;
  return `thresholds has ${thresholds.length} numbers, but there are ${numClasses} classes.`;
}
