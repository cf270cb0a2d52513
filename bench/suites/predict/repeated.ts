import { job, type Job } from "../../harness/job.js";
import { type Point, points } from "./models.js";

type Added = Record<string, number | { readonly values: Float64Array }>;

/** Predicts one point after another. The last results are kept, so that they must be made. */
export const repeated = (calls: number, predict: (point: Point) => Added): Job =>
  job({
    run() {
      const kept: Added[] = [];
      for (let i = 0; i < calls; i++) kept[i % 64] = predict(points[i % points.length] as Point);
      return kept;
    },
    answer: (kept) =>
      kept.map((added) =>
        Object.entries(added).map(([name, value]) => [
          name,
          typeof value === "number" ? value : Array.from(value.values),
        ]),
      ),
  });
