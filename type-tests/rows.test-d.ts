import { expectError, expectType } from "tsd";
import { type DataFrame, type Dataset, f, type Rdd } from "typedset";
import { anyName, pairs, people, values } from "./tables.js";

type Pair = { a: number; b: string | null };
type Filled = Dataset<{ a: number; b: string }>;

// filter
expectType<Dataset<Pair>>(pairs.filter((c) => c.b.isNotNull().and(c.a.gt(1))));
expectType<Dataset<Pair>>(pairs.filter((c) => c.b.eq("x")));
expectError(pairs.filter((c) => c.a));
expectError(pairs.filter(() => true));
expectError(pairs.filter((c) => f.sum(c.a).gt(1)));
expectError(pairs.filter(() => f.col("a").gt(1)));
expectError(values.filter((c) => f.explode(c.tags)));

// orderBy
expectType<Dataset<Pair>>(pairs.orderBy("b", "a"));
expectType<Dataset<Pair>>(pairs.orderBy((c) => c.a.desc()));
expectType<Dataset<Pair>>(pairs.orderBy((c) => [c.b.asc(), c.a.mod(2)]));
expectError(pairs.orderBy("z"));
expectError(pairs.orderBy("a", "z"));
expectError(pairs.orderBy((c) => f.sum(c.a).desc()));
expectError(pairs.orderBy(() => f.col("a").desc()));
expectError(values.orderBy("scores"));
expectError(values.orderBy((c) => c.scores));

// limit
expectType<Dataset<Pair>>(pairs.limit(3));
expectError(pairs.limit("3"));

// dropna
expectType<Filled>(pairs.dropna());
expectType<Filled>(pairs.dropna("b"));
expectType<Filled>(pairs.dropna("a", "b", { how: "any" }));
expectType<Dataset<Pair>>(pairs.dropna("a"));
expectType<Dataset<Pair>>(pairs.dropna("a", "b", { how: "all" }));
expectType<Dataset<Pair>>(pairs.dropna({ thresh: 1 }));
expectError(pairs.dropna("z"));
expectError(pairs.dropna(anyName));
expectError(pairs.dropna({ how: "all" }, "a"));
expectError(pairs.dropna(...([] as "b"[])));

// fillna
expectType<Filled>(pairs.fillna({ b: "none" }));
expectError(pairs.fillna({ z: 0 }));
expectError(pairs.fillna({ b: 0 }));
expectError(pairs.fillna({ b: null }));
expectError(pairs.fillna({} as { b?: string }));
expectError(people.fillna({ role: "owner" }));
expectType<Dataset<{ maybe: number }>>(
  values.fillna({ maybe: 0.5, big: 0, price: 0, flag: false, at: new Date() }).select("maybe"),
);
expectError(values.fillna({ price: 0.5 }));
expectError(values.fillna({ tags: [] }));

// randomSplit, cache and unpersist
expectType<[Dataset<Pair>, Dataset<Pair>]>(pairs.randomSplit([0.8, 0.2], { seed: 1 }));
expectError(pairs.randomSplit(["half"]));
expectType<Dataset<Pair>>(pairs.cache());
expectType<Promise<void>>(pairs.unpersist());

// describe
expectType<DataFrame>(pairs.describe("a"));
expectError(pairs.describe("z"));

// Actions
expectType<Pair[]>(await pairs.collect({ signal: AbortSignal.abort() }));
expectType<Pair[]>(await pairs.take(2));
expectType<Pair | undefined>(await pairs.first());
expectType<number>(await pairs.count());
expectType<Rdd<Pair>>(pairs.rdd);
for await (const row of pairs) expectType<Pair>(row);
