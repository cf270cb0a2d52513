import { expectError, expectType } from "tsd";
import { type Dataset, type Decimal, f } from "typedset";
import { anyName, pairs, people, values } from "./tables.js";

declare const left: Dataset<{ id: number; kind: "a" | "b"; x: string }>;
declare const right: Dataset<{ id: number | null; kind: "b" | "c"; y: Date }>;
declare const other: Dataset<{ id: number | null; y: Date }>;
declare const flag: boolean;

// The side that may not match can be null. A key comes from the side that is kept.
expectType<Dataset<{ id: number; kind: "a" | "b"; x: string; y: Date }>>(
  left.join(other, { on: "id" }),
);
expectType<Dataset<{ id: number; kind: "a" | "b"; x: string; y: Date | null }>>(
  left.join(other, { on: "id", how: "left" }),
);
expectType<Dataset<{ id: number | null; kind: "b" | "c"; x: string | null; y: Date }>>(
  left.join(right, { on: ["id", "kind"], how: "right" }),
);
expectType<Dataset<{ id: number | null; kind: "a" | "b" | "c"; x: string | null; y: Date | null }>>(
  left.join(right, { on: ["id", "kind"], how: "full" }),
);
expectType<typeof left>(left.join(right, { on: "id", how: "semi" }));
expectType<typeof left>(left.join(right, { on: (l, r) => l.id.lt(r.id), how: "anti" }));

// Suffixes and self-joins
expectType<Dataset<{ id: number; kind: "a" | "b"; x: string; kindR: "b" | "c"; y: Date }>>(
  left.join(right, { on: "id", suffix: "R" }),
);
expectType<Dataset<{ a: number; b: string | null; a2: number | null; b2: string | null }>>(
  pairs.join(pairs, { on: (l, r) => l.a.lt(r.a).and(l.b.eq(r.b)), how: "left", suffix: "2" }),
);
expectType<Dataset<{ a: number; b: string | null; id: number | null; y: Date }>>(
  pairs.crossJoin(other),
);
expectType<Dataset<{ a: number; b: string | null; a2: number; b2: string | null }>>(
  pairs.crossJoin(pairs, { suffix: "2" }),
);

// A name on both sides
expectError(left.join(right, { on: "id" }));
expectError(left.join(other, { on: (l, r) => l.id.eq(r.id) }));
expectError(pairs.crossJoin(pairs));
expectError(pairs.crossJoin(pairs, {}));
expectError(left.withColumn("kind2", (c) => c.x).join(right, { on: "id", suffix: "2" }));
expectError(left.join(right, { on: "id", suffix: anyName }));
expectError(left.join(right, { on: "id", suffix: flag ? "R" : undefined }));
expectError(pairs.crossJoin(pairs, { suffix: flag ? "R" : undefined }));

// Keys
declare const texts: Dataset<{ id: string }>;
declare const bigints: Dataset<{ id: bigint }>;
declare const decimals: Dataset<{ id: Decimal }>;
expectError(left.join(texts, { on: "id" }));
expectError(left.join(bigints, { on: "id" }));
expectError(texts.join(decimals, { on: "id" }));
expectError(left.join(other, { on: "x" }));
expectError(left.join(other, { on: ["id", "y"] }));
expectError(left.join(other, { on: [] }));
expectError(left.join(other, { on: anyName }));
expectError(left.join(other, { on: [anyName] }));
expectError(left.join(right, { on: flag ? "id" : "kind", suffix: "R" }));
expectError(left.join(right, { on: flag ? ["id"] : ["kind"], suffix: "R" }));
expectError(values.join(values, { on: "scores", how: "semi" }));

// Conditions
expectError(pairs.join(other, { on: (l, r) => l.b.eq(r.id) }));
expectError(pairs.join(other, { on: (l) => l.a }));
expectError(pairs.join(other, { on: (l, r) => l.a.eq(f.max(r.id)) }));
expectError(pairs.join(other, { on: (l, r) => l.a.eq(f.max(r.id).over()) }));
expectError(pairs.join(other, { on: () => f.col("a").eq(1) }));
expectError(pairs.join(other.toDF(), { on: "a" }));

// Kinds
expectError(left.join(other, { on: "id", how: "outer" }));
expectError(left.join(other, { on: "id", how: flag ? "left" : "inner" }));
expectError(left.join(other, { on: "id", how: flag ? "right" : undefined }));
expectError(left.join(other, { on: "id", type: "left" }));

// A generic left side
declare const cities: Dataset<{ city: string; country: string }>;
const located = <T extends { city: string | null }>(table: Dataset<T>) =>
  table.join(cities, { on: "city", how: "left" }).filter((c) => c.country.eq("Norway"));
expectType<Dataset<{ city: string | null; age: number; country: string | null }>>(
  located(people.select("city", "age")),
);
const known = <T extends { city: string | null }>(table: Dataset<T>): Dataset<T> =>
  table.join(cities, { on: (l, r) => l.city.eq(r.city), how: "semi" });
expectType<typeof people>(known(people));
