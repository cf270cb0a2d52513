import { expectType } from "tsd";
import { type Dataset, f } from "typedset";

declare const odd: Dataset<{ constructor: string; length: number; 0: boolean; none: null }>;
declare const one: Dataset<{ a: number }>;

// Names that objects and arrays have anyway are columns like any other.
expectType<Dataset<{ constructor: string; length: number; 0: boolean; none: null; value: number }>>(
  odd.withColumn("value", (c) => c.length),
);

// A row may have no column at all.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is the type of such a row
expectType<Dataset<{}>>(one.drop("a"));
expectType<Dataset<{ b: number }>>(one.drop("a").withColumn("b", () => f.lit(1)));

// A column of a generic type is filled in later, with its literals and its null.
const copied = <V>(table: Dataset<{ a: V; b: string }>) => table.rename({ a: "c" }).drop("b");
declare const levels: Dataset<{ a: 1 | 2 | null; b: string }>;
expectType<Dataset<{ c: 1 | 2 | null }>>(copied(levels));
