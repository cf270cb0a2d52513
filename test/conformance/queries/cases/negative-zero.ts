import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

const c = f.col;

/** One row, whose score is a negative zero. */
const ZERO = "people.filter(F.col('id') == 5).select((-F.col('score')).alias('score'))";
const zero = ({ people }) => people.filter(c("id").eq(5)).select(c("score").neg().alias("score"));

export const cases: Record<string, QueryCase> = {
  "a negative zero keeps its sign in a union": {
    pyspark: `${ZERO}.union(${ZERO})`,
    api: (tables) => zero(tables).union(zero(tables)),
  },
  "a negative zero loses its sign as a group's key": {
    pyspark: `${ZERO}.rollup('score').agg(F.max('score').alias('most'))`,
    api: (tables) => zero(tables).rollup("score").agg(f.max("score").alias("most")),
  },
  "a negative zero loses its sign in distinct, at any depth": {
    pyspark: `${ZERO}.select('score', F.array(F.struct('score')).alias('deep')).distinct()`,
    api: (tables) =>
      zero(tables)
        .select("score", f.array(f.struct({ score: "score" })).alias("deep"))
        .distinct(),
  },
  ...Object.fromEntries(
    ["intersect", "intersectAll"].map((verb) => [
      `a negative zero loses its sign in ${verb}`,
      { pyspark: `${ZERO}.${verb}(${ZERO})`, api: (tables) => zero(tables)[verb](zero(tables)) },
    ]),
  ),
};
