import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

const c = f.col;

/** An array that admits no null, beside `tags`, which does. */
const plain = f.array(f.lit("a"), f.lit("b"));
const PLAIN = "F.array(F.lit('a'), F.lit('b'))";

const structs = f.array(f.struct({ id: "id" }));
const STRUCTS = "F.array(F.struct('id'))";

export const cases: Record<string, QueryCase> = {
  "a struct that pads a zip has null fields": {
    pyspark: `people.select(
      F.zip_with(${STRUCTS}, ${PLAIN}, lambda x, y: x.getField('id')).alias('merged'),
      F.arrays_zip(${STRUCTS}, ${PLAIN}).getField('0').getField('id').alias('zipped'))`,
    api: ({ people }) =>
      people.select(
        f.zipWith(structs, plain, (x) => x.getField("id")).alias("merged"),
        f.arraysZip({ x: structs, y: plain }).getField("x").getField("id").alias("zipped"),
      ),
  },
  "arrays compare whether or not both admit nulls": {
    pyspark: `people.select(
      (${PLAIN} == F.col('tags')).alias('equal'), (${PLAIN} < F.col('tags')).alias('less'),
      F.col('tags').isin(${PLAIN}).alias('among'), F.equal_null(${PLAIN}, 'tags').alias('same'),
      F.nullif('tags', ${PLAIN}).alias('other'))`,
    api: ({ people }) =>
      people.select(
        plain.eq(c("tags")).alias("equal"),
        plain.lt(c("tags")).alias("less"),
        c("tags").isin([plain]).alias("among"),
        f.equalNull(plain, "tags").alias("same"),
        f.nullif("tags", plain).alias("other"),
      ),
  },
  "arrays are join keys whether or not both admit nulls": {
    pyspark: `people.join(orders.select(${PLAIN}.alias('tags')), 'tags', 'semi').select('id')`,
    api: ({ people, orders }) =>
      people.join(orders.select(plain.alias("tags")), { on: "tags", how: "semi" }).select("id"),
  },
  "a choice of arrays admits the nulls of each": {
    pyspark: `people.select(
      F.array_contains(F.coalesce(F.when(F.col('id') == 1, ${PLAIN}), 'tags'), 'z').alias('a'),
      F.array_contains(F.nvl2('city', ${PLAIN}, 'tags'), 'z').alias('b'),
      F.array_contains(F.greatest(${PLAIN}, 'tags'), 'z').alias('c'))`,
    api: ({ people }) =>
      people.select(
        f.arrayContains(f.coalesce(f.when(c("id").eq(1), plain), "tags"), "z").alias("a"),
        f.arrayContains(f.nvl2("city", plain, "tags"), "z").alias("b"),
        f.arrayContains(f.greatest(plain, "tags"), "z").alias("c"),
      ),
  },
};
