import * as Effect from "effect/Effect";
import type { Scope } from "effect/Scope";
import type { TypedsetError } from "../../engine/errors/errors.js";
import type { Survey } from "../input/survey-features.js";
import type { Moments } from "../numerics/moments.js";
import type { StageTable } from "../stage/stage-table.js";

/** The moments of surveyed features, from MLlib. */
export const clusterMoments = Effect.fnUntraced(function* (
  table: StageTable,
  { features }: Survey,
): Effect.fn.Return<Moments, TypedsetError, Scope> {
  const model = yield* table
    .select({ features })
    .fitWithMllib({ name: "feature.StandardScaler", params: { inputCol: "features" } });
  return { mean: yield* model.vector("mean"), std: yield* model.vector("std") };
}, Effect.scoped);
