import { expectError, expectNotAssignable, expectType } from "tsd";
import { type Dataset, type Decimal, f } from "typedset";
import { anyName, eitherName, pairs, people, values } from "./tables.js";

// select
expectType<Dataset<{ name: string; city: string | null }>>(people.select("name", "city"));
expectType<Dataset<{ next: number; one: number }>>(
  people.select((c) => ({ next: c.age.add(1), one: f.lit(1) })),
);
expectType<Dataset<{ tag: string }>>(values.select((c) => ({ tag: f.explode(c.tags) })));
expectError(people.select("nme"));
expectError(people.select("name", "agee"));
expectError(people.select("name", "name"));
expectError(people.select("name", "age", "age"));
expectError(pairs.select(anyName));
expectError(pairs.select(eitherName));
expectError(pairs.select("a", ...[anyName]));
expectError(pairs.select((c) => c.a));
expectError(pairs.select((c) => ({ x: c.a }), "b"));
expectError(pairs.select((c) => ({ [anyName]: c.a })));
expectError(pairs.select(() => ({ x: 1 })));
expectError(pairs.select((c) => ({ total: f.sum(c.a) })));

// withColumn
expectType<Dataset<{ a: number; b: string | null; c: boolean | null }>>(
  pairs.withColumn("c", (c) => c.b.eq("x")),
);
expectType<Dataset<{ a: string; b: string | null }>>(
  pairs.withColumn("a", (c) => c.a.cast("string")),
);
expectError(pairs.withColumn("c", (c) => c.z));
expectError(pairs.withColumn(anyName, (c) => c.a));
expectError(pairs.withColumn(eitherName, (c) => c.a));
expectError(pairs.withColumn("c", () => "text"));
expectError(pairs.withColumn("c", (c) => c.a.sub(f.avg(c.a))));
expectError(pairs.withColumn("c", (c) => c.a.desc()));

// withColumns
expectType<Dataset<{ a: number; b: boolean; c: number }>>(
  pairs.withColumns((c) => ({ b: c.b.isNull(), c: c.a })),
);
expectError(pairs.withColumns((c) => ({ c: c.a, d: c.c })));
expectError(pairs.withColumns((c) => (anyName ? { c: c.a } : { d: c.a })));

// drop
expectType<Dataset<{ name: string; age: number }>>(people.drop("city", "role"));
expectError(people.drop("town"));
expectError(pairs.drop(eitherName));
expectError(pairs.drop("a").select("a"));

// rename
expectType<Dataset<{ x: number; b: string | null }>>(pairs.rename({ a: "x" }));
expectType<Dataset<{ b: number; a: string | null }>>(pairs.rename({ a: "b", b: "a" }));
expectError(pairs.rename({ z: "x" }));
expectError(pairs.rename({ a: "b" }));
expectError(pairs.rename({ a: "x", b: "x" }));
expectError(pairs.rename({ a: anyName }));
expectError(pairs.rename({ a: 1 }));
expectError(pairs.cast({ a: 1 }));
expectError(pairs.rename({ a: "x" }).select("a"));

// cast
expectType<Dataset<{ a: bigint; b: Decimal | null }>>(
  pairs.cast({ a: "bigint", b: "decimal(10,2)" }),
);
expectError(pairs.cast({ z: "string" }));
expectError(pairs.cast({ a: "flaot" }));
expectError(pairs.cast({ a: "date" }));
expectError(pairs.cast({ a: anyName }));

// A wider table is no narrower one, and the other way round.
expectNotAssignable<Dataset<{ a: number }>>(pairs);
expectNotAssignable<typeof pairs>(pairs.select("a"));
