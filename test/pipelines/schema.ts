import { t } from "typedset";
import { z } from "zod";

const point = z.object({ a: z.int32(), b: z.string().nullable() });

const required = {
  byte: t.byte(),
  short: t.short(),
  integer: z.int32(),
  long: z.int(),
  float: z.float32(),
  double: t.double(),
  level: z.literal([0, 1, 2, 3]),
  bigint: z.bigint(),
  price: t.decimal(10, 2),
  amount: t.decimal(30, 12),
  text: z.string(),
  digits: z.string(),
  grade: z.enum(["", "a", "b", "Ab c"]),
  flag: z.boolean(),
  date: t.date(),
  timestamp: z.date(),
  local: t.timestampNtz(),
  time: t.dayTimeInterval(),
  months: t.yearMonthInterval(),
  binary: t.binary(),
  vector: t.vector(),
  integers: z.array(z.int32()),
  doubles: z.array(t.double().nullable()),
  words: z.array(z.string().nullable()),
  point,
  points: z.array(point.nullable()),
  counts: z.map(z.string(), z.int32().nullable()),
  labels: z.map(z.int32(), z.string()),
};

type Nullable = {
  [Name in keyof typeof required as `${Name}N`]: z.ZodNullable<(typeof required)[Name]>;
};

const nullable = Object.fromEntries(
  Object.entries(required).map(([name, type]) => [`${name}N`, type.nullable()]),
) as Nullable;

/** Every column type, once without nulls and once, with an `N` after its name, with them. */
export const Everything = z.object({ ...required, ...nullable });
