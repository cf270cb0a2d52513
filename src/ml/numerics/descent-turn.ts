import { kernel } from "../../engine/workers/kernel.js";
import { advance, type Search } from "./lbfgs.js";

/**
 * The coordinates that a search moves in. Each has the row of a feature that varies, or of the
 * intercept, and is centred and scaled so that the objective curves about alike along them all.
 * The rows themselves are never changed, so sparse ones stay sparse.
 */
export interface Coordinates {
  /** The features that vary. An intercept is the feature at the index `width`, and comes last. */
  readonly features: Int32Array;
  /** What a step of 1 adds to each one's coefficient. */
  readonly units: Float64Array;
  readonly centres: Float64Array;
  /** The second derivative of the penalty along each. */
  readonly ridge: Float64Array;
  readonly outputs: number;
}

export interface Turn {
  readonly search: Search;
  readonly coordinates: Coordinates;
  /** As `LossPass` lays them out. The turn sets them to the next trial, or to the result. */
  readonly coefficients: Float64Array;
  /** The gradient of the summed loss at `coefficients`, in parts. */
  readonly gradients: readonly Float64Array[];
  readonly loss: number;
  readonly weight: number;
}

/** All the work between two passes over the rows. */
export const turnKernel = kernel(import.meta.url, "descentTurn", (turn: Turn): Search => {
  const { search, coordinates, coefficients, gradients, weight } = turn;
  const { features, units, centres, ridge, outputs } = coordinates;
  const meanAt = (at: number): number => {
    let sum = 0;
    for (const part of gradients) sum += part[at] ?? 0;
    return sum / weight;
  };
  let value = turn.loss / weight;
  for (let k = 0; k < outputs; k++) {
    const ofIntercept = meanAt(coefficients.length - outputs + k);
    for (let i = 0; i < features.length; i++) {
      const x = search.trial[i * outputs + k] ?? 0;
      const slope = meanAt((features[i] ?? 0) * outputs + k) - (centres[i] ?? 0) * ofIntercept;
      search.trialGradient[i * outputs + k] = slope * (units[i] ?? 0) + (ridge[i] ?? 0) * x;
      value += ((ridge[i] ?? 0) * x * x) / 2;
    }
  }
  advance(search, value);
  toCoefficients(search.outcome ? search.point : search.trial, coordinates, coefficients);
  return search;
});

/** Writes the coefficients that a point of the search stands for. */
export function toCoefficients(
  point: Float64Array,
  { features, units, centres, outputs }: Coordinates,
  coefficients: Float64Array,
): void {
  for (let k = 0; k < outputs; k++) {
    let atCentre = 0;
    for (let i = 0; i < features.length; i++) {
      const coefficient = (point[i * outputs + k] ?? 0) * (units[i] ?? 0);
      coefficients[(features[i] ?? 0) * outputs + k] = coefficient;
      atCentre += coefficient * (centres[i] ?? 0);
    }
    const intercept = coefficients.length - outputs + k;
    coefficients[intercept] = (coefficients[intercept] ?? 0) - atCentre;
  }
}
