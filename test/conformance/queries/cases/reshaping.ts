import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

export const cases: Record<string, QueryCase> = {
  rollup: {
    pyspark: "people.rollup('city', 'age').agg(F.sum('age'), F.count('*'))",
    api: ({ people }) => people.rollup("city", "age").agg(f.sum("age"), f.count()),
  },
  cube: {
    pyspark: "orders.cube('id', 'item').count()",
    api: ({ orders }) => orders.cube("id", "item").count(),
  },
  "rollup of no rows": {
    pyspark: "nobody.rollup('id').count()",
    api: ({ nobody }) => nobody.rollup("id").count(),
  },
  pivot: {
    pyspark: "orders.groupBy('id').pivot('item', ['tea', 'jam', 'egg']).count()",
    api: ({ orders }) => orders.groupBy("id").pivot("item", ["tea", "jam", "egg"]).count(),
  },
  "pivot with two aggregates": {
    pyspark:
      "orders.groupBy('item').pivot('id', [1, 2]).agg(F.sum('amount').alias('total'), (F.max('amount') + 1).alias('top'))",
    api: ({ orders }) =>
      orders
        .groupBy("item")
        .pivot("id", [1, 2])
        .agg({ total: f.sum("amount"), top: f.max("amount").add(1) }),
  },
  unpivot: {
    pyspark: "people.unpivot('id', ['age', 'score'], 'what', 'value')",
    api: ({ people }) =>
      people.unpivot({ ids: ["id"], values: ["age", "score"], variableColumnName: "what" }),
    ordered: true,
  },
  "unpivot of unlike columns": {
    pyspark: "people.unpivot('id', ['age', 'born'], 'variable', 'value')",
    api: ({ people }) => people.unpivot({ ids: ["id"], values: ["age", "born"] }),
  },
  "a running sum counts ties": {
    pyspark:
      "orders.select('orderId', F.sum('amount').over(Window.partitionBy('id').orderBy('amount')).alias('x'))",
    api: ({ orders }) =>
      orders.select("orderId", {
        x: f.sum("amount").over({ partitionBy: "id", orderBy: "amount" }),
      }),
  },
  "a frame of rows": {
    pyspark:
      "orders.select('orderId', F.avg('amount').over(Window.orderBy('orderId').rowsBetween(-2, -1)).alias('x'))",
    api: ({ orders }) =>
      orders.select("orderId", {
        x: f.avg("amount").over({ orderBy: "orderId", rowsBetween: [-2, -1] }),
      }),
  },
  "a range of values": {
    pyspark:
      "orders.select('orderId', F.count('*').over(Window.orderBy(F.desc('amount')).rangeBetween(-2, 1)).alias('x'))",
    api: ({ orders }) =>
      orders.select("orderId", {
        x: f.count().over({ orderBy: f.col("amount").desc(), rangeBetween: [-2, 1] }),
      }),
  },
};
