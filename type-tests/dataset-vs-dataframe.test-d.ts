// The same mistakes twice. A Dataset refuses each when compiled, and a DataFrame when run.
import { expectError, expectType } from "tsd";
import { type DataFrame, type Dataset, f, type Row, type Session } from "typedset";
import { z } from "zod";

declare const session: Session;
const Person = z.object({ name: z.string(), age: z.int32() });

const dataset = session.read.csv("people.csv", { schema: Person });
const frame = session.read.csv("people.csv");
expectType<Dataset<{ name: string; age: number }>>(dataset);
expectType<DataFrame>(frame);

// A misspelt column
expectError(dataset.select("nme"));
expectType<DataFrame>(frame.select("nme"));

// A column that was dropped
expectError(dataset.drop("age").filter((c) => c.age.gt(30)));
expectType<DataFrame>(frame.drop("age").filter(f.col("age").gt(30)));

// Arithmetic on text
expectError(dataset.withColumn("twice", (c) => c.name.mul(2)));
expectType<DataFrame>(frame.withColumn("twice", f.col("name").mul(2)));

// An aggregate in a filter
expectError(dataset.filter((c) => f.max(c.age).gt(30)));
expectType<DataFrame>(frame.filter(f.max("age").gt(30)));

// What comes out
expectType<{ age: number }[]>(await dataset.select("age").collect());
expectType<Row[]>(await frame.select("age").collect());

// A DataFrame takes any column, and a Dataset only typed ones.
expectType<DataFrame>(frame.select(f.lit(1).add(f.col("age")).alias("next"), f.lit("x")));
expectType<DataFrame>(frame.groupBy("name").agg(f.count().alias("rows"), f.sum("age")));
expectType<DataFrame>(frame.withColumn("old", f.when(f.col("age").gt(60), 1).otherwise(f.lit(0))));
expectError(dataset.withColumn("copy", () => f.col("age")));
expectError(dataset.withColumn("sum", (c) => c.age.add(f.col("age"))));
expectError(dataset.agg(() => ({ total: f.sum("age") })));

// Crossing over
expectType<DataFrame>(dataset.toDF());
expectType<Dataset<{ name: string; age: number }>>(frame.as(Person));
