import { kept, type Operator, projection } from "../plan/operator.js";
import { mergeProjections } from "./merge-projections.js";
import { pruneColumns } from "./prune-columns.js";
import { unpackVectors } from "./unpack-vectors.js";

/**
 * The rewrites that an engine cannot do for us. Pushing filters down, ordering joins and the like
 * are left to the engine's own optimizer.
 */
export function optimize(analyzed: Operator): Operator {
  const root = projection(analyzed, analyzed.output.map(kept));
  return mergeProjections(pruneColumns(unpackVectors(root), root.output));
}
