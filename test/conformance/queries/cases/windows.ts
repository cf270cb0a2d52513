import {
  DayTimeInterval,
  f,
  type UntypedColumn,
  type WindowSpec,
  YearMonthInterval,
} from "typedset";
import type { QueryCase } from "../query-case.js";

const hours = (count: number) => new DayTimeInterval(BigInt(count) * 3_600_000_000n);

/** Columns over a table, each as SQL and through our API, beside the table's key. */
function columns(
  table: "people" | "orders",
  each: [sql: string, api: () => UntypedColumn][],
): QueryCase {
  const key = table === "people" ? "id" : "orderId";
  return {
    sql: `SELECT ${key}, ${each.map(([sql], i) => `${sql} AS w${i}`).join(", ")} FROM ${table}`,
    api: (tables) => tables[table].select(key, ...each.map(([, api], i) => api().alias(`w${i}`))),
  };
}

/** The ids in a range around each row: as bits, so that their order does not matter. */
function range(table: "people" | "orders", each: [sql: string, window: WindowSpec][]): QueryCase {
  const key = table === "people" ? "id" : "orderId";
  return columns(
    table,
    each.map(([sql, window]) => [
      `sum(power(2, ${key})) OVER (${sql})`,
      () => f.sum(f.pow(2, f.col(key))).over(window),
    ]),
  );
}

const down = (name: string) => f.col(name).desc();
const byId = { orderBy: "id" } as const;

export const cases: Record<string, QueryCase> = {
  "rankings, with ties and null keys": columns("people", [
    [
      "row_number() OVER (PARTITION BY city ORDER BY age DESC, id)",
      () => f.rowNumber().over({ partitionBy: "city", orderBy: [down("age"), "id"] }),
    ],
    ["rank() OVER (ORDER BY age)", () => f.rank().over({ orderBy: "age" })],
    [
      "dense_rank() OVER (ORDER BY score DESC)",
      () => f.denseRank().over({ orderBy: down("score") }),
    ],
    [
      "percent_rank() OVER (PARTITION BY age ORDER BY id)",
      () => f.percentRank().over({ partitionBy: "age", ...byId }),
    ],
    ["cume_dist() OVER (ORDER BY tags)", () => f.cumeDist().over({ orderBy: "tags" })],
    ["count(*) OVER (PARTITION BY score)", () => f.count().over({ partitionBy: "score" })],
    ["ntile(4) OVER (ORDER BY id)", () => f.ntile(4).over(byId)],
    ["ntile(9) OVER (ORDER BY id)", () => f.ntile(9).over(byId)],
  ]),
  "lag and lead": columns("people", [
    ["lag(age) OVER (ORDER BY id)", () => f.lag("age").over(byId)],
    ["lag(age, 2, -1) OVER (ORDER BY id)", () => f.lag("age", 2, -1).over(byId)],
    ["lag(age, -1, 0.9D) OVER (ORDER BY id)", () => f.lag("age", -1, 0.9).over(byId)],
    ["lead(name, 1, city) OVER (ORDER BY id)", () => f.lead("name", 1, f.col("city")).over(byId)],
    ["lead(name, 0, 'none') OVER (ORDER BY id)", () => f.lead("name", 0, "none").over(byId)],
    ["lead(pay, 1, 0) OVER (ORDER BY id)", () => f.lead("pay", 1, 0).over(byId)],
    [
      "lag(born, 1, DATE '1970-01-01') OVER (ORDER BY id)",
      () => f.lag("born", 1, new Date(0)).over(byId),
    ],
    ["lag(tags) OVER (ORDER BY id)", () => f.lag("tags").over(byId)],
  ]),
  "skipping nulls": columns("people", [
    [
      "lag(age, 1) IGNORE NULLS OVER (ORDER BY id)",
      () => f.lag("age", 1, undefined, true).over(byId),
    ],
    ["lag(age, 2, 0) IGNORE NULLS OVER (ORDER BY id)", () => f.lag("age", 2, 0, true).over(byId)],
    [
      "lead(name, 1, '?') IGNORE NULLS OVER (ORDER BY id)",
      () => f.lead("name", 1, "?", true).over(byId),
    ],
    [
      "lead(age, -1) IGNORE NULLS OVER (ORDER BY id)",
      () => f.lead("age", -1, null, true).over(byId),
    ],
    ["lag(age, 0, 0) IGNORE NULLS OVER (ORDER BY id)", () => f.lag("age", 0, 0, true).over(byId)],
    [
      "nth_value(age, 2) IGNORE NULLS OVER (ORDER BY id)",
      () => f.nthValue("age", 2, true).over(byId),
    ],
  ]),
  "frames of rows": columns("people", [
    ["nth_value(name, 2) OVER (ORDER BY id)", () => f.nthValue("name", 2).over(byId)],
    [
      "nth_value(name, 3) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING)",
      () => f.nthValue("name", 3).over({ ...byId, rowsBetween: [-1, 1] }),
    ],
    [
      "first(age) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING)",
      () => f.first("age").over({ ...byId, rowsBetween: [1, 2] }),
    ],
    [
      "first(age, true) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING)",
      () => f.first("age", true).over({ ...byId, rowsBetween: [1, 2] }),
    ],
    ["last(pay, true) OVER (ORDER BY id)", () => f.last("pay", true).over(byId)],
    [
      "last(name) OVER (ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)",
      () => f.last("name").over({ ...byId, rowsBetween: ["unbounded", "unbounded"] }),
    ],
    [
      "collect_list(name) OVER (ORDER BY id DESC ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING)",
      () => f.collectList("name").over({ orderBy: down("id"), rowsBetween: [-3, -1] }),
    ],
    [
      "avg(pay) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW)",
      () => f.avg("pay").over({ ...byId, rowsBetween: [-1, 0] }),
    ],
    [
      "max(tags) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING)",
      () => f.max("tags").over({ ...byId, rowsBetween: [0, 1] }),
    ],
    [
      "count(age) OVER (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING)",
      () => f.count("age").over({ ...byId, rowsBetween: [2, "unbounded"] }),
    ],
  ]),
  "ranges of whole numbers": range("people", [
    [
      "ORDER BY age RANGE BETWEEN 17 PRECEDING AND CURRENT ROW",
      { orderBy: "age", rangeBetween: [-17, 0] },
    ],
    [
      "ORDER BY age DESC RANGE BETWEEN 16 PRECEDING AND 12 FOLLOWING",
      { orderBy: down("age"), rangeBetween: [-16, 12] },
    ],
    [
      "ORDER BY age RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING",
      { orderBy: "age", rangeBetween: [1, "unbounded"] },
    ],
    [
      "ORDER BY age DESC RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING",
      { orderBy: down("age"), rangeBetween: ["unbounded", -1] },
    ],
    [
      "ORDER BY age NULLS LAST RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING",
      { orderBy: f.col("age").asc({ nulls: "last" }), rangeBetween: [1, "unbounded"] },
    ],
    [
      "ORDER BY age RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING",
      { orderBy: "age", rangeBetween: ["unbounded", -1] },
    ],
    [
      "ORDER BY id RANGE BETWEEN 1.9 PRECEDING AND 1.9 FOLLOWING",
      { ...byId, rangeBetween: [-1.9, 1.9] },
    ],
    [
      "ORDER BY id RANGE BETWEEN 0.5 FOLLOWING AND 2.5 FOLLOWING",
      { ...byId, rangeBetween: [0.5, 2.5] },
    ],
    [
      "ORDER BY city, age RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
      { orderBy: ["city", "age"], rangeBetween: [0, "unbounded"] },
    ],
  ]),
  "ranges of doubles and decimals": range("people", [
    [
      "ORDER BY score RANGE BETWEEN 1.5 PRECEDING AND CURRENT ROW",
      { orderBy: "score", rangeBetween: [-1.5, 0] },
    ],
    [
      "ORDER BY score DESC RANGE BETWEEN 2 PRECEDING AND 1 PRECEDING",
      { orderBy: down("score"), rangeBetween: [-2, -1] },
    ],
    [
      "ORDER BY CAST(id / 10 AS FLOAT) RANGE BETWEEN 0.1 PRECEDING AND 0.2 FOLLOWING",
      { orderBy: f.col("id").div(10).cast("float"), rangeBetween: [-0.1, 0.2] },
    ],
    [
      "ORDER BY pay RANGE BETWEEN 84.735 PRECEDING AND 400.5 FOLLOWING",
      { orderBy: "pay", rangeBetween: [-84.735, 400.5] },
    ],
    [
      "ORDER BY pay DESC RANGE BETWEEN CURRENT ROW AND 999999 FOLLOWING",
      { orderBy: down("pay"), rangeBetween: [0, 999999] },
    ],
  ]),
  "ranges of dates": range("people", [
    [
      "ORDER BY born RANGE BETWEEN 1 PRECEDING AND CURRENT ROW",
      { orderBy: "born", rangeBetween: [-1, 0] },
    ],
    [
      "ORDER BY born RANGE BETWEEN INTERVAL 1 DAY PRECEDING AND CURRENT ROW",
      { orderBy: "born", rangeBetween: [hours(-24), 0] },
    ],
    [
      "ORDER BY born DESC RANGE BETWEEN INTERVAL 37 MONTHS PRECEDING AND INTERVAL 1 MONTH FOLLOWING",
      {
        orderBy: down("born"),
        rangeBetween: [new YearMonthInterval(-37), new YearMonthInterval(1)],
      },
    ],
    [
      "ORDER BY CAST(born AS TIMESTAMP) RANGE BETWEEN INTERVAL 23 HOURS PRECEDING AND INTERVAL 25 HOURS FOLLOWING",
      { orderBy: "born", rangeBetween: [hours(-23), hours(25)] },
    ],
  ]),
  "ranges of timestamps": range("orders", [
    [
      "ORDER BY at RANGE BETWEEN INTERVAL 24 HOURS PRECEDING AND CURRENT ROW",
      { orderBy: "at", rangeBetween: [hours(-24), 0] },
    ],
    [
      "ORDER BY at DESC RANGE BETWEEN INTERVAL 9 HOURS FOLLOWING AND INTERVAL 85 HOURS FOLLOWING",
      { orderBy: down("at"), rangeBetween: [hours(9), hours(85)] },
    ],
    [
      "PARTITION BY id ORDER BY at RANGE BETWEEN CURRENT ROW AND INTERVAL 1 MONTH FOLLOWING",
      { partitionBy: "id", orderBy: "at", rangeBetween: [0, new YearMonthInterval(1)] },
    ],
  ]),
  "windows over groups": {
    sql: "SELECT item, sum(amount) / sum(sum(amount)) OVER () AS share, rank() OVER (ORDER BY count(*) DESC) AS place, lag(item, 1, '-') OVER (ORDER BY item) AS before FROM orders GROUP BY item",
    api: ({ orders }) =>
      orders.groupBy("item").agg({
        share: f.sum("amount").div(f.sum(f.sum("amount")).over()),
        place: f.rank().over({ orderBy: f.count().desc() }),
        before: f.lag("item", 1, "-").over({ orderBy: "item" }),
      }),
  },
  "grouping and grouping_id": {
    sql: "SELECT id, item, grouping(item), grouping_id(), rank() OVER (PARTITION BY grouping_id() ORDER BY count(*)) AS place FROM orders GROUP BY CUBE(id, item)",
    api: ({ orders }) =>
      orders.cube("id", "item").agg(f.grouping("item"), f.groupingId(), {
        place: f.rank().over({ partitionBy: f.groupingId(), orderBy: f.count() }),
      }),
  },
  "grouping without subtotals": {
    sql: "SELECT id, grouping(id) FROM orders GROUP BY id",
    api: ({ orders }) => orders.groupBy("id").agg(f.grouping("id")),
  },
  "grouping of another column": {
    sql: "SELECT id, grouping(item) FROM orders GROUP BY ROLLUP(id)",
    api: ({ orders }) => orders.rollup("id").agg(f.grouping("item")),
  },
  "no buckets": columns("people", [["ntile(0) OVER (ORDER BY id)", () => f.ntile(0).over(byId)]]),
  "the value of row 0": columns("people", [
    ["nth_value(id, 0) OVER (ORDER BY id)", () => f.nthValue("id", 0).over(byId)],
  ]),
  "a range with no order": range("people", [
    ["RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW", { rangeBetween: ["unbounded", 0] }],
  ]),
  "a range of two kinds of interval": range("orders", [
    [
      "ORDER BY at RANGE BETWEEN INTERVAL 1 MONTH PRECEDING AND INTERVAL 1 HOUR FOLLOWING",
      { orderBy: "at", rangeBetween: [new YearMonthInterval(-1), hours(1)] },
    ],
  ]),
};
