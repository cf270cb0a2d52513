import type { Ensemble } from "../../engine/functions/ml/trees/ensemble.js";
import { call, literal } from "../../engine/plan/expression.js";
import { MOST_UNPACKED } from "../../engine/rewrites/unpack-vectors.js";
import { types } from "../../engine/types/data-type.js";
import type { SparseVector } from "../../engine/types/vector.js";
import {
  addClassColumns,
  type ClassRule,
  scoreClassColumns,
} from "../classification/class-columns.js";
import { byName, featureNames, widthOf } from "../input/feature-set.js";
import type { Contract } from "../stage/contract.js";
import type { StageRow } from "../stage/stage-row.js";
import type { StageTable } from "../stage/stage-table.js";
import { extend, learnt, score, summaryOf, Transformer } from "../stage/stage.js";
import { ensembleOf } from "./ensemble-of.js";
import type { Grown } from "./grow/settings.js";
import { importancesOf } from "./importances.js";
import type { Method } from "./learners.js";
import { leafSummer } from "./sum-leaves.js";
import { type CommonParams, isClassifying } from "./tree-options.js";
import { describeTree } from "./tree-shape.js";

/** How the fit of a tree model went. */
export interface TreeTrainingSummary {
  /** False if a cluster stopped the fit early, because the model neared its limit of size. */
  readonly converged: boolean;
  /** What MLlib said when it did. */
  readonly warning: string | undefined;
}

/** What a fit gives. A loaded model has no summary. */
export interface Fitted extends Grown {
  readonly summary?: TreeTrainingSummary;
}

/** What the models of all six tree learners have. */
export abstract class TreeModel<
  C extends Contract,
  Params extends CommonParams,
> extends Transformer<C> {
  /** The parameters that it was fitted with. */
  readonly params: Params;
  /** The width of the vectors that it takes. */
  readonly numFeatures: number;
  readonly #method: Method;
  readonly #grown: Grown;
  readonly #summary: TreeTrainingSummary | undefined;
  #json: string | undefined;
  #importances: SparseVector | undefined;
  #byName: ReadonlyMap<string, number> | undefined;

  protected constructor(method: Method, params: Params, fitted: Fitted) {
    super();
    const { trees, treeWeights, numClasses, features } = fitted;
    this.params = params;
    this.numFeatures = widthOf(features);
    this.#method = method;
    this.#grown = { trees, treeWeights, numClasses, features };
    this.#summary = fitted.summary;
  }

  /** Whether the fit ran to its end. */
  get summary(): TreeTrainingSummary {
    return summaryOf(this, this.#summary);
  }

  /** The name of each feature. */
  get featureNames(): string[] {
    return featureNames(this.#grown.features);
  }

  /** Each feature's share of the impurity that the splits remove. All are 0 if nothing splits. */
  get featureImportances(): SparseVector {
    return (this.#importances ??= importancesOf(this.#method, this.#grown));
  }

  /** The same under the features' names, in the features' order. */
  get featureImportancesByName(): ReadonlyMap<string, number> {
    return (this.#byName ??= byName(this.#grown.features, this.featureImportances.toArray()));
  }

  /** Every split and leaf as text, with the features under their names. */
  get toDebugString(): string {
    const { trees, treeWeights, numClasses } = this.#grown;
    const names = this.featureNames;
    const described = trees.map((tree, i) =>
      this.#method.family === "DecisionTree"
        ? describeTree(tree, names, "  ")
        : `  Tree ${i} (weight ${String(treeWeights[i])}):\n${describeTree(tree, names, "    ")}`,
    );
    const classes = this.#method.classifies ? `numClasses=${numClasses}, ` : "";
    return `${this.kind}: ${classes}numFeatures=${this.numFeatures}\n${described.join("")}`;
  }

  override [learnt](): Grown {
    return this.#grown;
  }

  [extend](table: StageTable): StageTable {
    const params: CommonParams = this.params;
    const trees = literal((this.#json ??= JSON.stringify(this.#ensemble())), types.string);
    const vector = table.vector(params.featuresCol, this.numFeatures);
    const features = this.numFeatures > MOST_UNPACKED ? vector : call("element_list", vector);
    if (isClassifying(params)) {
      return addClassColumns(table, params, this.#rule(), call("tree_sums", trees, features));
    }
    const sum = call("tree_sum", trees, features);
    return table.add(params.predictionCol, call("/", sum, literal(this.#divisor(), types.double)));
  }

  [score](row: StageRow): void {
    const params: CommonParams = this.params;
    const features = row.vector(params.featuresCol, this.numFeatures);
    const [{ sums, sum }, divisor] = [leafSummer(this.#ensemble()), this.#divisor()];
    if (isClassifying(params)) {
      scoreClassColumns(row, params, this.#rule(), (cells) => sums(features(cells)));
    } else {
      row.add(params.predictionCol, (cells) => sum(features(cells)) / divisor);
    }
  }

  #ensemble(): Ensemble {
    return ensembleOf(this.#method, this.#grown);
  }

  #rule(): ClassRule {
    const link = this.#method.family === "GBT" ? "doubledLogistic" : "shares";
    return { numClasses: this.#grown.numClasses, link };
  }

  /** A forest predicts the mean of its trees. */
  #divisor(): number {
    return this.#method.family === "RandomForest" ? this.#grown.trees.length : 1;
  }
}
