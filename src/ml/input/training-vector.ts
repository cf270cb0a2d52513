import { call, type Expression, literal } from "../../engine/plan/expression.js";
import { MOST_UNPACKED } from "../../engine/rewrites/unpack-vectors.js";
import { types } from "../../engine/types/data-type.js";

export const elementOf = (vector: Expression, index: number): Expression =>
  call("vector_element", vector, literal(index, types.integer));

/** Whether the engine keeps a vector as scalar columns, given the width that the plan tells. */
export const isUnpacked = (known: number | undefined): known is number =>
  known !== undefined && known <= MOST_UNPACKED;

/**
 * A vector as a cluster trains on it. One that is kept as scalars is made dense from them, which
 * spares Spark the list functions that it can only interpret.
 */
export const trainingVector = (vector: Expression, known: number | undefined): Expression =>
  isUnpacked(known)
    ? call("dense_vector", ...Array.from({ length: known }, (_, j) => elementOf(vector, j)))
    : vector;
