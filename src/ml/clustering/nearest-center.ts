import { defined } from "../../engine/errors/defined.js";
import { NO_DIRECTION, NO_DISTANCE } from "../../engine/functions/ml/centers.js";
import { weightsType } from "../../engine/functions/vectors.js";
import { call, type Expression, literal } from "../../engine/plan/expression.js";
import { arrayOf, types } from "../../engine/types/data-type.js";
import type { Vector } from "../../engine/types/vector.js";
import { isUnpacked } from "../input/training-vector.js";
import { dot, toDense } from "../numerics/vector-math.js";
import type { Cell, StageRow } from "../stage/stage-row.js";
import { type StageTable, weighted } from "../stage/stage-table.js";
import type { KMeansParams } from "./k-means-options.js";
import { normalize } from "./lloyd.js";

/** A centre's rank for a vector is `offset` plus its dot product with `weights`. Less is nearer. */
interface Plane {
  readonly weights: Float64Array;
  readonly offset: number;
}

const cosinePlanes = (centers: readonly Float64Array[]): Plane[] =>
  centers.map((center) => {
    const weights = center.map((element) => -element);
    normalize(weights);
    return { weights, offset: 0 };
  });

/** Squared distances, less that to `origin`, which cancels an offset that all share. */
function euclideanPlanes(centers: readonly Float64Array[], origin: Float64Array): Plane[] {
  return centers.map((center) => ({
    weights: center.map((element, j) => 2 * ((origin[j] ?? 0) - element)),
    offset: center.reduce((sum, c, j) => sum + (c - (origin[j] ?? 0)) * (c + (origin[j] ?? 0)), 0),
  }));
}

/** In each feature, the centres' value that is nearest to 0. It keeps sparse centres sparse. */
const innermost = (centers: readonly Float64Array[]): Float64Array =>
  centers.reduce((least, center) =>
    least.map((kept, j) => (Math.abs(center[j] ?? 0) < Math.abs(kept) ? (center[j] ?? 0) : kept)),
  );

function distance(point: Float64Array, center: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < center.length; j++) {
    const gap = (point[j] ?? 0) - (center[j] ?? 0);
    sum += gap * gap;
  }
  return Math.sqrt(sum);
}

/**
 * Finds a vector's nearest centre, and the first of several that tie. The engines and `predict` do
 * the same arithmetic in the same order. Wide vectors are ranked by their stored elements alone.
 */
export class NearestCenter {
  readonly #width: number;
  readonly #cosine: boolean;
  /** Not set where distances are computed as they are defined. */
  readonly #planes: readonly Plane[] | undefined;

  constructor(
    private readonly centers: readonly Float64Array[],
    private readonly params: KMeansParams,
  ) {
    this.#width = centers[0]?.length ?? 0;
    this.#cosine = params.distanceMeasure === "cosine";
    if (this.#cosine) this.#planes = cosinePlanes(centers);
    else if (!isUnpacked(this.#width)) this.#planes = euclideanPlanes(centers, innermost(centers));
  }

  inTable(table: StageTable): Expression {
    const { featuresCol } = this.params;
    const vector = table.vector(featuresCol, this.#width);
    const place = literal(table.place(featuresCol), types.string);
    if (!isUnpacked(this.#width)) {
      const ranks = (this.#planes ?? []).map(({ weights, offset }, index) => {
        const checked = this.#cosine && index === 0 ? call("directed", vector, place) : vector;
        return call("+", weighted("vector_dot", checked, weights), literal(offset, types.double));
      });
      return call("index_of_least", call("array", ...ranks), place);
    }
    const elements = call("element_list", vector);
    const lists = (this.#planes?.map(({ weights }) => weights) ?? this.centers).map((each) =>
      Array.from(each),
    );
    const points = literal(lists, arrayOf(weightsType, false));
    const ranks = this.#cosine
      ? call("products_with", call("directed", elements, place), points)
      : call("distances_to", elements, points);
    return call("index_of_least", ranks, place);
  }

  inRow(row: StageRow): Cell<number> {
    const { featuresCol } = this.params;
    const features = row.vector(featuresCol, this.#width);
    return (cells) => {
      const vector = this.#planes === undefined ? toDense(features(cells)) : features(cells);
      if (this.#cosine && vector.values.every((value) => value === 0)) {
        row.refuse(featuresCol, NO_DIRECTION);
      }
      let nearest = 0;
      let least = Infinity;
      for (let index = 0; index < this.centers.length; index++) {
        const rank = this.#rank(vector, index);
        if (rank < least) {
          nearest = index;
          least = rank;
        }
      }
      return Number.isFinite(least) ? nearest : row.refuse(featuresCol, NO_DISTANCE);
    };
  }

  #rank(vector: Vector, index: number): number {
    const plane = this.#planes?.[index];
    if (plane !== undefined) return dot(vector, plane.weights) + plane.offset;
    return distance(vector.values, defined(this.centers[index]));
  }
}
