import * as Effect from "effect/Effect";
import type { ExecutionError } from "../../engine/errors/errors.js";
import { shared } from "../../engine/workers/kernel.js";
import type { WorkerPool } from "../../engine/workers/worker-pool.js";
import type { Block } from "../numerics/block.js";
import { type Coordinates, toCoefficients, turnKernel } from "../numerics/descent-turn.js";
import { follow, type Search, SEARCH_ARRAYS, startSearch } from "../numerics/lbfgs.js";
import { type Loss, lossKernel, type LossPass } from "../numerics/linear-loss.js";

/** What a walk minimises, whichever rows it is on. */
export interface Setting {
  readonly loss: Loss;
  readonly width: number;
  readonly coordinates: Coordinates;
  /** The lasso's penalty along each of the coordinates. */
  readonly lasso: Float64Array;
  readonly fitIntercept: boolean;
  /** Where each score's intercept starts. */
  readonly intercepts: Float64Array;
  readonly maxIter: number;
  readonly tol: number;
}

/** A search for a linear model's coefficients on some rows, one pass at a time. */
export class Walk {
  search: Search;
  /** Those of the next trial, or of the result, as `LossPass` lays them out. */
  readonly coefficients: Float64Array;
  readonly #passes: readonly LossPass[];
  readonly #passSteps: number;

  /** One thread sums each lane. `weight` is that of all their rows. */
  constructor(
    private readonly workers: WorkerPool,
    private readonly setting: Setting,
    lanes: readonly (readonly Block[])[],
    private readonly weight: number,
  ) {
    const { loss, lasso, intercepts, maxIter, tol } = setting;
    const { outputs } = setting.coordinates;
    const [size, full] = [lasso.length * outputs, (setting.width + 1) * outputs];
    const search = (this.search = startSearch(size, maxIter, tol));
    lasso.forEach((penalty, i) => search.lasso.fill(penalty, i * outputs, (i + 1) * outputs));
    const coefficients = (this.coefficients = shared(Float64Array, full));
    if (setting.fitIntercept) {
      search.trial.set(intercepts, size - outputs);
      coefficients.set(intercepts, full - outputs);
    }
    this.#passes = lanes.map((blocks) => {
      return { loss, blocks, coefficients, gradient: shared(Float64Array, full) };
    });
    this.#passSteps = lanes
      .flat()
      .reduce(
        (sum, { values, rows }) => sum + (2 * values.length + 30 * rows) * outputs,
        lanes.length * full,
      );
  }

  /** Measures the trial, and chooses the next. */
  step(): Effect.Effect<Search, ExecutionError> {
    const { workers, search, coefficients, weight } = this;
    const { coordinates } = this.setting;
    const gradients = this.#passes.map(({ gradient }) => gradient);
    return workers.map(lossKernel, this.#passes, this.#passSteps).pipe(
      Effect.flatMap((losses) => {
        const loss = losses.reduce((a, b) => a + b);
        const turn = { search, coordinates, coefficients, gradients, loss, weight };
        return workers.map(turnKernel, [turn], 2 * SEARCH_ARRAYS * search.point.length);
      }),
      Effect.map(([next = search]) => (this.search = next)),
    );
  }

  /** Tries next where another walk ended. */
  follow(guide: Walk): void {
    follow(this.search, guide.search);
    toCoefficients(this.search.trial, this.setting.coordinates, this.coefficients);
  }
}
