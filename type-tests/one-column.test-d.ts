// With one column, `keyof T` is a single literal, which the compiler's inference treats apart.
import { expectError, expectType } from "tsd";
import { type Dataset, f } from "typedset";

declare const words: Dataset<{ word: string | null }>;

expectType<Dataset<{ word: string | null }>>(words.select("word"));
expectType<Dataset<{ word: string | null }>>(words.orderBy("word"));
expectType<Dataset<{ word: string }>>(words.dropna("word"));
expectType<Dataset<{ word: string | null; count: number }>>(words.groupBy("word").count());
expectType<Dataset<{ n: number }>>(words.drop("word").withColumn("n", () => f.lit(1)));
expectType<Dataset<{ text: string | null }>>(words.rename({ word: "text" }));
expectError(words.select("word", "word"));
expectError(words.groupBy("wrd"));

// An array can be cast to one type only.
declare const lists: Dataset<{ tags: string[] }>;
expectType<Dataset<{ tags: string }>>(lists.select((c) => ({ tags: c.tags.cast("string") })));
