import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

export const cases: Record<string, QueryCase> = {
  "an aggregate takes a long constant": {
    pyspark: `people.agg(F.avg(
      (F.lit('0.25').cast('decimal(6,2)') * F.lit('-20').cast('decimal(6,2)'))).alias('mean'))`,
    api: ({ people }) =>
      people.agg(
        f
          .avg(f.lit("0.25").cast("decimal(6,2)").mul(f.lit("-20").cast("decimal(6,2)")))
          .alias("mean"),
      ),
  },
};
