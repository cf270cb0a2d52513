import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

const c = f.col;

export const cases: Record<string, QueryCase> = {
  "nulls sort first going up, and NaN last": {
    pyspark: "people.orderBy('score', 'id').select('id')",
    api: ({ people }) => people.orderBy("score", "id").select("id"),
    ordered: true,
  },
  "nulls sort last going down": {
    pyspark: "people.orderBy(F.desc('age'), F.desc_nulls_first('name')).select('id').limit(5)",
    api: ({ people }) =>
      people
        .orderBy(c("age").desc(), c("name").desc({ nulls: "first" }))
        .select("id")
        .limit(5),
    ordered: true,
  },
  "strings sort by their bytes, and arrays by their elements": {
    pyspark: "people.orderBy('tags', 'name').select('id')",
    api: ({ people }) => people.orderBy("tags", "name").select("id"),
    ordered: true,
  },
  "null, NaN and both zeros each make one group": {
    pyspark: "people.groupBy('score').count().select((F.col('score') == 0).alias('zero'), 'count')",
    api: ({ people }) =>
      people
        .groupBy("score")
        .count()
        .select({ zero: c("score").eq(0), count: c("count") }),
  },
  "aggregates by group": {
    pyspark:
      "people.groupBy('city').agg(F.sum('age'), F.avg('pay'), F.max('born'), F.countDistinct('age'))",
    api: ({ people }) =>
      people.groupBy("city").agg(f.sum("age"), f.avg("pay"), f.max("born"), f.countDistinct("age")),
  },
  "aggregates of no rows": {
    pyspark: "nobody.agg(F.count('*'), F.sum('id'), F.collect_list('name'))",
    api: ({ nobody }) => nobody.agg(f.count(), f.sum("id"), f.collectList("name")),
  },
  "groups of no rows": {
    pyspark: "nobody.groupBy('name').count()",
    api: ({ nobody }) => nobody.groupBy("name").count(),
  },
  "a filter drops null conditions": {
    pyspark: "people.filter(~F.col('age').between(10, 40) | F.col('name').isin('Ben'))",
    api: ({ people }) =>
      people.filter(
        c("age")
          .between(10, 40)
          .not()
          .or(c("name").isin(["Ben"])),
      ),
  },
  "a string meets a number as a number": {
    pyspark:
      "people.select(F.col('age').cast('string').alias('s')).filter(F.col('s') > 8).select(F.col('s') + 1)",
    api: ({ people }) =>
      people
        .select({ s: c("age").cast("string") })
        .filter(c("s").gt(8))
        .select(c("s").add(1)),
  },
  when: {
    pyspark: "people.select(F.when(F.col('age') < 18, 0.5).when(F.col('age') < 40, F.col('age')))",
    api: ({ people }) =>
      people.select(f.when(c("age").lt(18), 0.5).when(c("age").lt(40), c("age"))),
  },
  "explode skips null and empty arrays": {
    pyspark: "people.select('id', F.explode('tags'))",
    api: ({ people }) => people.select("id", f.explode("tags")),
    ordered: true,
  },
  dropna: { pyspark: "people.dropna()", api: ({ people }) => people.dropna() },
  "dropna by count": {
    pyspark: "people.dropna(thresh=2, subset=['age', 'score', 'pay'])",
    api: ({ people }) => people.dropna("age", "score", "pay", { thresh: 2 }),
  },
  fillna: {
    pyspark: "people.fillna({'age': 0, 'score': 2.5, 'name': '?'})",
    api: ({ people }) => people.fillna({ age: 0, score: 2.5, name: "?" }),
  },
  "fillna with a fraction in whole numbers": {
    pyspark: "people.fillna({'age': 0.5})",
    api: ({ people }) => people.fillna({ age: 0.5 }),
    differs: "Spark cuts the fill to 0. We widen the column.",
  },
  describe: {
    pyspark: "people.describe('id', 'name').filter(F.col('summary') != 'stddev')",
    api: ({ people }) => people.describe("id", "name").filter(c("summary").neq("stddev")),
    ordered: true,
  },
  "names match in any case": {
    pyspark: "people.withColumnRenamed('name', 'é').select('É', 'AGE')",
    api: ({ people }) => people.rename({ name: "é" }).select("É", "AGE"),
  },
  "two columns of one name are kept": {
    pyspark: "people.select('id', 'id', F.col('age').alias('ID')).limit(2)",
    api: ({ people }) => people.select("id", "id", c("age").alias("ID")).limit(2),
  },
  "a name that fits two columns is ambiguous": {
    pyspark: "people.select(F.col('id').alias('ab'), F.col('age').alias('AB')).select('Ab')",
    api: ({ people }) => people.select({ ab: c("id"), AB: c("age") }).select("Ab"),
  },
  "an exact name beside another case": {
    pyspark: "people.select(F.col('id').alias('a'), F.col('age').alias('A')).select('a')",
    api: ({ people }) => people.select({ a: c("id"), A: c("age") }).select("a"),
    differs: "Spark finds it ambiguous. Here an exact match wins, as a row type's keys are exact.",
  },
  "a missing column": {
    pyspark: "people.select('agee')",
    api: ({ people }) => people.select("agee"),
  },
  "dropping a missing column": {
    pyspark: "people.drop('agee')",
    api: ({ people }) => people.drop("agee"),
    differs: "Spark does nothing. It is nearly always a typo, so we refuse it.",
  },
  "a backslash in a literal is itself": {
    pyspark: String.raw`people.limit(1).select(F.length(F.lit("a\\nb'$" + "{x}")).alias('n'))`,
    api: ({ people }) => people.limit(1).select({ n: f.length(f.lit("a\\nb'${x}")) }),
  },
};
