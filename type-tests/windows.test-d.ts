import { expectError, expectType } from "tsd";
import {
  type Dataset,
  DayTimeInterval,
  type Decimal,
  f,
  type UntypedColumn,
  YearMonthInterval,
} from "typedset";
import { pairs, people, values } from "./tables.js";

declare const back: number;
declare const day: DayTimeInterval;
declare const month: YearMonthInterval;

// An aggregate is null only if its argument is, or its frame may miss the current row.
expectType<
  Dataset<{
    all: number;
    running: number;
    around: number;
    ones: number;
    text: string | null;
    before: number | null;
    after: number | null;
    unsure: number | null;
    rows: number;
    list: number[];
  }>
>(
  pairs.select((c) => ({
    all: f.sum(c.a).over(),
    running: f.sum(c.a).over({ partitionBy: c.b, orderBy: [c.a.desc(), c.b] }),
    around: f.avg(c.a).over({ orderBy: c.a, rangeBetween: [-1.5, "unbounded"] }),
    ones: f.sum(f.lit(1)).over({ rowsBetween: ["unbounded", 0] }),
    text: f.max(c.b).over(),
    before: f.sum(c.a).over({ orderBy: c.a, rowsBetween: [-2, -1] }),
    after: f.sum(c.a).over({ orderBy: c.a, rowsBetween: [1, "unbounded"] }),
    unsure: f.sum(c.a).over({ orderBy: c.a, rowsBetween: [back, 0] }),
    rows: f.count().over({ orderBy: c.a, rowsBetween: [1, 2] }),
    list: f.collectList(c.a).over({ orderBy: c.a, rowsBetween: [1, 2] }),
  })),
);

// Window functions
expectType<
  Dataset<{
    rank: number;
    tile: number;
    earlier: number | null;
    filled: number;
    role: "admin" | "guest" | "none";
    city: string | null;
    byColumn: string | null;
    second: number | null;
  }>
>(
  people.select((c) => {
    const byAge = { partitionBy: [c.city, c.role], orderBy: c.age };
    return {
      rank: f.rank().over(byAge).add(f.rowNumber().over(byAge)),
      tile: f.ntile(4).over(byAge),
      earlier: f.lag(c.age).over(byAge),
      filled: f.lag(c.age, 1, 0).over(byAge),
      role: f.lead(c.role, 1, "none").over(byAge),
      city: f.lead(c.city, 1, "none", true).over(byAge),
      byColumn: f.lead(c.name, 1, c.city).over(byAge),
      second: f.nthValue(c.age, 2).over({ ...byAge, rowsBetween: [-1, 1] }),
    };
  }),
);
expectType<Dataset<{ price: Decimal; week: number }>>(
  values.select((c) => ({
    price: f.lag(c.price, 1, 0).over({ orderBy: c.at }),
    week: f.count().over({ orderBy: c.at.desc(), rangeBetween: [day, 0] }),
  })),
);

// Inside agg, a window runs over the groups.
expectType<Dataset<{ b: string | null; share: number; place: number; last: number | null }>>(
  pairs.groupBy("b").agg((c) => ({
    share: f.sum(c.a).div(f.sum(f.sum(c.a)).over()),
    place: f.denseRank().over({ orderBy: f.count().desc() }),
    last: f.lag(f.max(c.a)).over({ orderBy: c.b }),
  })),
);
expectError(pairs.groupBy("b").agg((c) => ({ x: f.sum(c.a).over() })));
expectError(pairs.groupBy("b").agg((c) => ({ x: f.rank().over({ orderBy: c.a }) })));
expectError(pairs.groupBy("b").agg((c) => ({ x: f.sum(f.sum(f.sum(c.a))).over() })));
expectError(pairs.withColumn("x", (c) => f.sum(f.sum(c.a)).over()));

// A name makes the result untyped.
expectType<UntypedColumn>(f.rank().over({ partitionBy: "a", orderBy: f.col("b").desc() }));
expectType<UntypedColumn>(f.lag("a", 1, 0).over({ orderBy: "a" }));
expectError(pairs.withColumn("x", (c) => f.sum(c.a).over({ partitionBy: "b" })));

// What takes a window, and where one may stand
expectError(pairs.withColumn("x", () => f.rank()));
expectError(pairs.withColumn("x", (c) => c.a.add(f.rank())));
expectError(pairs.withColumn("x", (c) => c.a.over()));
expectError(pairs.withColumn("x", (c) => f.sum(c.a).add(1).over()));
expectError(pairs.withColumn("x", (c) => f.sum(c.a).over().over()));
expectError(pairs.withColumn("x", (c) => f.countDistinct(c.a).over()));
expectError(pairs.filter((c) => f.rank().over({ orderBy: c.a }).eq(1)));
expectError(pairs.orderBy((c) => f.sum(c.a).over().desc()));
expectError(pairs.agg((c) => ({ x: f.max(f.sum(c.a).over()) })));
expectError(pairs.withColumn("x", (c) => f.lag(f.sum(c.a).over()).over({ orderBy: c.a })));
expectError(pairs.withColumn("x", (c) => f.rank().over({ orderBy: f.sum(c.a).over() })));

// The window itself
expectError(pairs.withColumn("x", (c) => f.rank().over({ partitionBy: c.a })));
expectError(pairs.withColumn("x", () => f.rank().over({ orderBy: [] })));
expectError(pairs.withColumn("x", (c) => f.rank().over({ orderBy: c.a, rowsBetween: [-1, 0] })));
expectError(pairs.withColumn("x", (c) => f.count().over({ orderBy: c.a, partition: c.b })));
expectError(pairs.withColumn("x", (c) => f.lag(c.a, 1, "none").over({ orderBy: c.a })));
expectError(values.withColumn("x", (c) => f.count().over({ partitionBy: c.scores })));

values.select((c) => {
  const count = f.count();
  expectError(count.over({ rowsBetween: [2, 0] }));
  expectError(count.over({ rowsBetween: [-0.5, 0] }));
  expectError(count.over({ orderBy: c.n, rowsBetween: [0, 0], rangeBetween: [0, 0] }));
  expectError(count.over({ rangeBetween: ["unbounded", 0] }));
  expectError(count.over({ orderBy: [c.n, c.text], rangeBetween: [-1, 0] }));
  expectError(count.over({ orderBy: c.text, rangeBetween: [-1, 0] }));
  expectError(count.over({ orderBy: c.at, rangeBetween: [-1, 0] }));
  expectError(count.over({ orderBy: c.n, rangeBetween: [day, 0] }));
  expectError(count.over({ orderBy: c.at, rangeBetween: [day, month] }));
  return { x: count.over({ orderBy: [c.n, c.text], rangeBetween: ["unbounded", 0] }) };
});

const ranked = <T extends { age: number }>(table: Dataset<T>) =>
  table
    .withColumn("place", (c) => f.rank().over({ orderBy: c.age.desc() }))
    .withColumn("total", (c) => f.sum(c.age).over({ partitionBy: c.place, orderBy: c.age }));
expectType<Dataset<{ age: number; place: number; total: number }>>(ranked(people.select("age")));
