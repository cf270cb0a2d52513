import { expectError, expectType } from "tsd";
import {
  type DataFrame,
  type Dataset,
  type DayTimeInterval,
  type Decimal,
  type RowOf,
  type Session,
  t,
  type Vector,
  type YearMonthInterval,
} from "typedset";
import { z } from "zod";
import { pairs, values } from "./tables.js";

declare const session: Session;
declare function rowOf<S extends z.ZodObject>(schema: S): RowOf<S>;

expectType<{ a: number; b: number; c: number; d: number; e: bigint }>(
  rowOf(z.object({ a: z.float32(), b: z.int(), c: t.byte().min(0), d: t.double(), e: z.int64() })),
);
expectType<{ a: "x" | "y"; b: 1; c: Date; d: Decimal; e: Uint8Array; f: Vector }>(
  rowOf(
    z.object({
      a: z.enum(["x", "y"]),
      b: z.literal(1),
      c: t.date(),
      d: t.decimal(5, 2),
      e: t.binary(),
      f: t.vector(),
    }),
  ),
);
expectType<{ a: DayTimeInterval; b: YearMonthInterval }>(
  rowOf(z.object({ a: t.dayTimeInterval(), b: t.yearMonthInterval() })),
);

// A missing value is null at any depth, and no key is optional.
expectType<{ a: string | null; b: { c: (number | null)[] | null }; d: Map<string, Date | null> }>(
  rowOf(
    z.object({
      a: z.string().optional(),
      b: z.object({ c: z.array(z.number().optional()).nullish() }),
      d: z.map(z.string(), z.date().optional()),
    }),
  ),
);

// Sources
const Item = z.object({ id: z.int(), price: t.decimal(5, 2), note: z.string().optional() });
type Items = Dataset<{ id: number; price: Decimal; note: string | null }>;
expectType<Items>(session.read.csv("a.csv", { schema: Item, header: false }));
expectType<DataFrame>(session.read.csv("a.csv", { header: false }));
expectType<Dataset<{ value: string }>>(session.read.text("a.txt"));
expectType<Dataset<{ id: number }>>(session.range(3));
expectType<Items>(
  session.createDataset(Item, [
    { id: 1, price: "1.50" },
    { id: 2, price: "2", note: null },
  ]),
);
expectError(session.read.csv("a.csv", { schema: Item, heder: false }));
expectError(session.createDataset(Item, [{ id: "1", price: "1.50" }]));
expectError(session.createDataset(Item, [{ price: "1.50" }]));

// What has a column type, and what has none
const read = session.read;
expectType<Dataset<{ a: "x" | "y" | null; b: string }>>(
  read.csv("a.csv", {
    schema: z.strictObject({
      a: z.union([z.literal("x"), z.literal("y"), z.null()]),
      b: z.email().trim(),
    }),
  }),
);
expectError(read.csv("a.csv", { schema: z.object({ a: z.string().transform(Number) }) }));
expectError(read.csv("a.csv", { schema: z.object({ a: z.union([z.string(), z.number()]) }) }));
expectError(read.csv("a.csv", { schema: z.object({ a: z.literal(["x", 1]) }) }));
expectError(read.csv("a.csv", { schema: z.object({ a: z.string().default("") }) }));
expectError(read.csv("a.csv", { schema: z.object({ a: z.array(z.object({ b: z.any() })) }) }));
expectError(read.csv("a.csv", { schema: z.object({ a: z.custom<number>() }) }));
expectError(read.csv("a.csv", { schema: z.object({ a: z.null() }) }));
expectError(read.csv("a.csv", { schema: z.looseObject({ a: z.string() }) }));
expectError(read.csv("a.csv", { schema: z.string() }));
expectError(session.createDataset(z.object({ a: z.set(z.string()) }), []));
expectError(pairs.toDF().as(z.object({ a: z.record(z.string(), z.string()) })));

// as
expectType<Dataset<{ a: bigint; b: string }>>(pairs.as(z.object({ a: z.bigint(), b: z.string() })));
expectType<Dataset<{ tags: string[] }>>(values.as(z.object({ tags: z.array(z.string()) })));
expectError(pairs.as(z.object({ z: z.number() })));
expectError(pairs.as(z.object({ a: z.date() })));
expectError(values.as(z.object({ tags: z.map(z.string(), z.string()) })));
