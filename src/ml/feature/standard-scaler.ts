import * as Effect from "effect/Effect";
import { z } from "zod";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { DenseVector } from "../../engine/types/vector.js";
import { foldFeatures } from "../input/fold-features.js";
import { requireFinite } from "../input/refusals.js";
import { surveyFeatures } from "../input/survey-features.js";
import { type Moments, RunningMoments } from "../numerics/moments.js";
import { mapStored, toDense } from "../numerics/vector-math.js";
import type { Converts } from "../stage/contract.js";
import { columnName, flag, type Resolved, resolveParameters } from "../stage/parameters.js";
import type { StageRow } from "../stage/stage-row.js";
import { type StageTable, weighted } from "../stage/stage-table.js";
import { Estimator, extend, learnt, revive, score, train, Transformer } from "../stage/stage.js";
import { clusterMoments } from "./cluster-moments.js";

/** The parameters of `StandardScaler`. */
export interface StandardScalerOptions<In extends string = string, Out extends string = string> {
  /** The vector column to scale. */
  readonly inputCol: In;
  /** The vector column to add. */
  readonly outputCol: Out;
  /** Whether to subtract the mean, which makes every vector dense. Default: false. */
  readonly withMean?: boolean | undefined;
  /** Whether to divide by the sample standard deviation. Default: true. */
  readonly withStd?: boolean | undefined;
}

type Params = Resolved<StandardScalerOptions>;

const parameters = {
  inputCol: columnName(),
  outputCol: columnName(),
  withMean: flag(false),
  withStd: flag(true),
};

/**
 * Learns to scale each feature to a standard deviation of 1, and optionally to a mean of 0.
 *
 * @example
 * const model = await new StandardScaler({ inputCol: "raw", outputCol: "features" }).fit(train);
 */
export class StandardScaler<
  const In extends string = string,
  const Out extends string = string,
> extends Estimator<Converts<"StandardScaler", In, Out>, StandardScalerModel<In, Out>> {
  readonly kind = "StandardScaler";
  /** Its parameters, with the defaults filled in. */
  readonly params: Params;

  constructor(options: StandardScalerOptions<In, Out>) {
    super();
    this.params = resolveParameters<StandardScalerOptions>(this.kind, parameters, options);
  }

  [extend](table: StageTable): StageTable {
    return table.add(this.params.outputCol, table.vector(this.params.inputCol));
  }

  [train](table: StageTable): Effect.Effect<StandardScalerModel<In, Out>, TypedsetError> {
    return Effect.map(
      momentsOf(table, this.params.inputCol),
      (moments) => new StandardScalerModel(this.params, moments),
    );
  }
}

/** The one step of the fit that reads the rows. */
function momentsOf(table: StageTable, featuresCol: string): Effect.Effect<Moments, TypedsetError> {
  const moments = table.isOnCluster
    ? Effect.flatMap(surveyFeatures(table, { featuresCol }), (survey) =>
        clusterMoments(table, survey),
      )
    : foldFeatures(table, { featuresCol }, (width) => new RunningMoments(width));
  return Effect.tap(moments, ({ std }) => requireFinite(table, std));
}

const Learnt = z
  .object({ mean: z.instanceof(Float64Array), std: z.instanceof(Float64Array) })
  .refine(({ mean, std }) => mean.length === std.length, "mean and std differ in width");

/** A fitted `StandardScaler`. A feature that was constant scales to 0. */
export class StandardScalerModel<
  In extends string = string,
  Out extends string = string,
> extends Transformer<Converts<"StandardScalerModel", In, Out>> {
  readonly kind = "StandardScalerModel";
  /** The parameters that it was fitted with. */
  readonly params: Params;
  /** The mean of each feature. */
  readonly mean: DenseVector;
  /** The sample standard deviation of each feature. */
  readonly std: DenseVector;

  /** Get one from `StandardScaler`'s `fit`. */
  constructor(params: Params, moments: Moments) {
    super();
    this.params = params;
    this.mean = new DenseVector(moments.mean);
    this.std = new DenseVector(moments.std);
  }

  static [revive](params: unknown, saved: unknown): StandardScalerModel {
    const resolved = resolveParameters<StandardScalerOptions>("StandardScaler", parameters, params);
    return new StandardScalerModel(resolved, Learnt.parse(saved));
  }

  override [learnt](): Moments {
    return { mean: this.mean.values, std: this.std.values };
  }

  [extend](table: StageTable): StageTable {
    const { inputCol, outputCol, withMean, withStd } = this.params;
    const offsets = this.mean.values.map((mean) => -mean);
    const input = table.vector(inputCol, this.mean.size);
    const centred = withMean ? weighted("vector_shift", input, offsets) : input;
    const scaled = withStd ? weighted("vector_scale", centred, this.#factors()) : centred;
    return table.add(outputCol, scaled, { kind: "rescaled", column: inputCol });
  }

  [score](row: StageRow): void {
    const { inputCol, outputCol, withMean, withStd } = this.params;
    const width = this.mean.size;
    const input = row.vector(inputCol, width);
    const means = withMean ? this.mean.values : new Float64Array(width);
    const factors = withStd ? this.#factors() : new Float64Array(width).fill(1);
    row.add(outputCol, (cells) => {
      const vector = withMean ? toDense(input(cells)) : input(cells);
      if (vector.kind === "sparse") return mapStored(vector, (x, i) => x * (factors[i] ?? 0));
      const scaled = new Float64Array(width);
      for (let i = 0; i < width; i++) {
        scaled[i] = ((vector.values[i] ?? 0) - (means[i] ?? 0)) * (factors[i] ?? 0);
      }
      return new DenseVector(scaled);
    });
  }

  #factors(): Float64Array {
    return this.std.values.map((std) => (std === 0 ? 0 : 1 / std));
  }
}
