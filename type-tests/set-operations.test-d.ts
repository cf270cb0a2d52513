import { expectError, expectType } from "tsd";
import { type DataFrame, type Dataset, type Decimal, f } from "typedset";
import { pairs, people, values } from "./tables.js";

declare const first: Dataset<{ n: number; kind: "a" | "b" }>;
declare const second: Dataset<{ kind: "c"; n: number | null }>;

// A union holds what either side can.
expectType<Dataset<{ n: number | null; kind: "a" | "b" | "c" }>>(first.union(second));
expectType<typeof values>(values.union(values));
expectType<Dataset<{ a: number | null; b: string | null }>>(
  pairs.union(pairs.withColumn("a", () => f.lit(null))),
);

declare const nested: Dataset<{ s: { x: number; y: string[] }; m: Map<string, number> }>;
declare const looser: Dataset<{
  s: { y: (string | null)[]; x: number } | null;
  m: Map<string, number | null>;
}>;
expectType<typeof looser>(nested.union(looser));

declare const wrongField: Dataset<{ s: { x: number; z: string[] }; m: Map<string, number> }>;
declare const wrongElement: Dataset<{ s: { x: number; y: number[] }; m: Map<string, number> }>;
declare const decimals: Dataset<{ a: number; b: Decimal }>;
expectError(nested.union(wrongField));
expectError(nested.union(wrongElement));
expectError(pairs.union(decimals));
expectError(pairs.union(pairs.drop("b")));
expectError(pairs.drop("b").union(pairs));
expectError(pairs.union(pairs.cast({ a: "string" })));
expectError(pairs.union(pairs.cast({ a: "bigint" })));
expectError(pairs.union(pairs.toDF()));

// The others give rows of the left side.
expectType<typeof first>(first.intersect(second));
expectType<typeof first>(first.intersectAll(second));
expectType<typeof second>(second.except(first));
expectType<typeof second>(second.exceptAll(first));
expectError(first.except(pairs));

// Maps do not compare.
expectError(values.intersect(values));
expectError(values.intersectAll(values));
expectError(values.except(values));
expectError(values.exceptAll(values));
expectError(values.distinct());
expectError(values.dropDuplicates());
expectError(values.dropDuplicates("scores"));
expectError(values.repartition(2, "scores"));
expectType<typeof values>(values.dropDuplicates("n", "tags").repartition(2, "n"));

expectType<typeof people>(
  people.distinct().dropDuplicates().offset(1).sample(0.5, { seed: 1 }).repartition(2),
);
expectError(people.dropDuplicates("town"));
expectType<DataFrame>(people.summary("min", "90%"));
expectError(people.summary("median"));

const twice = <T extends { a: number }>(table: Dataset<T>): Dataset<T> =>
  table.union(table).distinct().exceptAll(table).dropDuplicates("a");
expectType<typeof pairs>(pairs.transform(twice));
expectError(people.transform(twice));

// replace
expectType<Dataset<{ n: number | null; kind: "b" | "z" }>>(
  first.replace({ n: [[-1, null]], kind: [["a", "z"]] }),
);
declare const either: "a" | "b";
expectType<Dataset<{ n: number; kind: "a" | "b" | "z" }>>(first.replace({ kind: [[either, "z"]] }));
declare const spellings: [string, string][];
expectType<typeof pairs>(pairs.replace({ a: [[1, 1.5]], b: spellings }));
expectType<typeof values>(
  values.replace({ big: [[1, 2n]], price: [[0, 1]], flag: [[true, false]] }),
);
expectError(first.replace({ kind: [["c", "a"]] }));
expectError(first.replace({ n: [[1, "one"]] }));
expectError(first.replace({ n: [1, 2] }));
expectError(first.replace({ m: [[1, 2]] }));
expectError(pairs.replace({ b: [[null, "none"]] }));
expectError(values.replace({ big: [[1, 1.5]] }));
expectError(values.replace({ tags: [[["a"], ["b"]]] }));

// Computed rows that differ only in their nulls are two types.
const sure = pairs.select((c) => ({ n: c.a }));
const unsure = pairs.select((c) => ({ n: c.a.tryCast("integer") }));
expectType<Dataset<{ n: number | null }>>(sure.union(unsure));
expectError<typeof sure>(unsure);
