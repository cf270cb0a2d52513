import { expectError, expectType } from "tsd";
import { type Column, type Dataset, f, type Kind } from "typedset";
import { z } from "zod";
import { pairs, people } from "./tables.js";

function adults<T extends { age: number }>(table: Dataset<T>) {
  return table
    .filter((c) => c.age.gte(18).and(c.age.neq(99)))
    .withColumn("months", (c) => c.age.mul(12))
    .withColumns((c) => ({ days: c.months.mul(30).add(c.age) }))
    .orderBy((c) => c.days.desc())
    .drop("months");
}
expectType<Dataset<{ name: string; age: number; days: number }>>(
  adults(people.select("name", "age")),
);
expectError(adults(pairs));

function byAge<T extends { age: number }>(table: Dataset<T>): Dataset<{ age: number }> {
  expectError(table.select("name"));
  expectError(table.withColumn("old", (c) => c.age.eq("old")));
  return table.orderBy("age").as(z.object({ age: z.number() }));
}
expectType<Dataset<{ age: number }>>(byAge(people));

function summary<T extends { age: number; city: string | null }>(table: Dataset<T>) {
  return table
    .filter((c) => c.city.neq("Oslo").and(f.length(c.city).gt(2)))
    .fillna({ city: "none", age: 0 })
    .select("city", "age")
    .groupBy("city")
    .agg((c) => ({ mean: f.avg(c.age) }));
}
expectType<Dataset<{ city: string; mean: number }>>(summary(people));

const asText = <T extends { age: number }>(table: Dataset<T>) =>
  table.cast({ age: "string" }).select("age");
expectType<Dataset<{ age: string }>>(asText(people));

const percent = <K extends Kind>(share: Column<number, K>) => share.mul(100);
expectType<Dataset<{ b: string | null; p: number }>>(
  pairs.groupBy("b").agg((c) => ({ p: percent(f.avg(percent(c.a))) })),
);
