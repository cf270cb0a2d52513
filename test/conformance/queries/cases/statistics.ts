import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

const c = f.col;

export const cases: Record<string, QueryCase> = {
  "summary gives quartiles": {
    pyspark: "orders.select('id', 'amount').summary().filter(F.col('summary') != 'stddev')",
    api: ({ orders }) => orders.select("id", "amount").summary().filter(c("summary").neq("stddev")),
    ordered: true,
  },
  "summary takes any percentile, of text and decimals too": {
    pyspark: "people.select('name', 'score', 'pay').summary('10%', '40%', 'approx_count_distinct')",
    api: ({ people }) =>
      people.select("name", "score", "pay").summary("10%", "40%", "approx_count_distinct"),
    ordered: true,
  },
  "percentiles of groups take plain arrays": {
    pyspark: `orders.groupBy('item').agg(
      F.percentile('amount', [0.25, 1.0]).alias('exact'),
      F.percentile_approx('at', [0.5]).alias('near'),
      F.max_by('orderId', 'at'), F.mode('amount', True).alias('mode'))`,
    api: ({ orders }) =>
      orders
        .groupBy("item")
        .agg(
          f.percentile("amount", [0.25, 1]).alias("exact"),
          f.percentileApprox("at", [0.5]).alias("near"),
          f.maxBy("orderId", "at"),
          f.mode("amount", true).alias("mode"),
        ),
  },
  "percentile_disc takes a moving window, which Spark's own refuses": {
    pyspark: `orders.select('orderId', F.percentile_approx('amount', 0.5)
      .over(Window.orderBy('orderId').rowsBetween(-1, 0)).cast('double').alias('x'))`,
    api: ({ orders }) =>
      orders.select(
        "orderId",
        f
          .percentileDisc("amount", 0.5)
          .over({ orderBy: "orderId", rowsBetween: [-1, 0] })
          .alias("x"),
      ),
  },
  "statistics over a moving window": {
    pyspark: `orders.select('orderId', *[
      each.over(Window.orderBy('orderId').rowsBetween(-2, 0)).alias(f'c{i}')
      for i, each in enumerate([
        F.percentile('amount', 0.5), F.percentile_approx('amount', 0.5), F.any_value('amount', True),
        F.last('amount', True), F.count_if(F.col('amount') > 2), F.approx_count_distinct('item'),
        F.min_by('item', 'orderId'), F.regr_count('amount', 'id'), F.bit_xor('amount')])])`,
    api: ({ orders }) =>
      orders.select(
        "orderId",
        ...[
          f.median("amount"),
          f.percentileApprox("amount", 0.5),
          f.anyValue("amount", true),
          f.last("amount", true),
          f.countIf(c("amount").gt(2)),
          f.approxCountDistinct("item"),
          f.minBy("item", "orderId"),
          f.regrCount("amount", "id"),
          f.bitXor("amount"),
        ].map((each, i) => each.over({ orderBy: "orderId", rowsBetween: [-2, 0] }).alias(`c${i}`)),
      ),
  },
};
