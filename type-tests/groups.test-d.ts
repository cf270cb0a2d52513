import { expectError, expectType } from "tsd";
import { type Dataset, type Decimal, f } from "typedset";
import { pairs, people, values } from "./tables.js";

// count
expectType<Dataset<{ city: string | null; count: number }>>(people.groupBy("city").count());
expectError(people.groupBy("town"));
expectError(people.groupBy("city", "city"));
expectError(people.groupBy("city").count().groupBy("count").count());
expectError(values.groupBy("scores"));

// A group has a row, so only null values make an aggregate null.
expectType<
  Dataset<{
    a: number;
    sum: number;
    avg: number;
    top: string | null;
    one: number;
    sd: number | null;
    pop: number;
    all: string[];
  }>
>(
  pairs.groupBy("a").agg((c) => ({
    sum: f.sum(c.a),
    avg: f.avg(c.a.mul(2)),
    top: f.max(c.b),
    one: f.first(c.a),
    sd: f.stddev(c.a),
    pop: f.varPop(c.a),
    all: f.collectList(c.b),
  })),
);
expectType<Dataset<{ name: string; role: "admin" | "guest"; ones: number | null }>>(
  people.groupBy("name").agg((c) => ({ role: f.min(c.role), ones: f.sum(f.lit(1)) })),
);
expectType<Dataset<{ flag: boolean; big: bigint; mean: number; price: Decimal; usual: Decimal }>>(
  values.groupBy("flag").agg((c) => ({
    big: f.sum(c.big),
    mean: f.avg(c.big),
    price: f.sum(c.price),
    usual: f.avg(c.price),
  })),
);

// A table may have none.
expectType<
  Dataset<{ sum: number | null; last: number | null; rows: number; kinds: number; set: string[] }>
>(
  pairs.agg((c) => ({
    sum: f.sum(c.a),
    last: f.last(c.a),
    rows: f.count(),
    kinds: f.countDistinct(c.a, c.b),
    set: f.collectSet(c.b),
  })),
);

// A key is a constant within its group.
expectType<Dataset<{ a: number; scaled: number }>>(
  pairs.groupBy("a").agg((c) => ({ scaled: f.count(c.b).mul(c.a) })),
);

expectError(pairs.groupBy("a").agg((c) => ({ x: c.b })));
expectError(pairs.groupBy("b").agg((c) => ({ x: f.sum(c.a).add(c.a) })));
expectError(pairs.groupBy("a").agg(() => ({ a: f.count() })));
expectError(pairs.agg((c) => ({ x: c.a })));
expectError(pairs.agg((c) => ({ x: f.sum(f.max(c.a)) })));
expectError(pairs.agg((c) => ({ x: f.countDistinct(c.a, f.count()) })));
expectError(pairs.agg((c) => ({ x: f.sum(c.b) })));
expectError(pairs.agg((c) => f.sum(c.a)));
expectError(values.agg((c) => ({ x: f.max(c.scores) })));
expectError(values.agg((c) => ({ x: f.count(f.explode(c.tags)) })));
