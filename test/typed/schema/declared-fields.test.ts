import { afterAll, describe, expect, test } from "vitest";
import {
  AnalysisError,
  DayTimeInterval,
  SchemaError,
  Session,
  t,
  YearMonthInterval,
} from "typedset";
import { z } from "zod";
import * as mini from "zod/mini";
import { DenseVector, SparseVector } from "../../../src/engine/types/vector.js";
import { declaredFields } from "../../../src/typed/schema/declared-fields.js";

const session = await Session.open();
afterAll(() => session.stop());

const table = (type, values) =>
  session.createDataset(
    z.object({ x: type }),
    values.map((x) => ({ x })),
  );
const read = async (type, values) => (await table(type, values).collect()).map((row) => row.x);
const day = new Date("2024-02-29T00:00:00Z");
const moment = new Date("1969-12-31T23:59:59.123Z");

describe("each type round-trips, with and without nulls", () => {
  test.each([
    ["double", z.number(), [0.1, -1e308]],
    ["double", t.double(), [NaN, -Infinity, 1]],
    ["float", z.float32(), [0.5, -16777216]],
    ["byte", t.byte(), [-128, 127]],
    ["short", t.short(), [-32768, 32767]],
    ["integer", z.int32(), [-(2 ** 31), 2 ** 31 - 1]],
    ["long", z.int(), [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER]],
    ["long", z.number().int(), [7]],
    ["long", z.uint32(), [2 ** 32 - 1]],
    ["long", z.literal([1, 2]), [2]],
    ["bigint", z.bigint(), [-(2n ** 63n)]],
    ["bigint", z.int64(), [2n ** 63n - 1n]],
    ["string", z.string(), ["", "it's 😀"]],
    ["string", mini.string(), ["mini"]],
    ["string", z.enum(["a", "b'"]), ["a", "b'"]],
    ["string", z.union([z.literal("a"), z.email()]), ["a", "b@example.com"]],
    ["boolean", z.boolean(), [true, false]],
    ["timestamp", z.date(), [moment]],
    ["timestampNtz", t.timestampNtz(), [moment]],
    ["date", t.date(), [day]],
    ["decimal", t.decimal(38, 2), ["-123456789012345678901234567890123456.78", "0.10"]],
    ["dayTimeInterval", t.dayTimeInterval(), [new DayTimeInterval(-90_000_000_001n)]],
    ["yearMonthInterval", t.yearMonthInterval(), [new YearMonthInterval(14)]],
    ["binary", t.binary(), [Uint8Array.of(0, 255), Uint8Array.of()]],
    [
      "vector",
      t.vector(),
      [
        new DenseVector(Float64Array.of(1, 2)),
        new SparseVector(3, Int32Array.of(2), Float64Array.of(5)),
      ],
    ],
    ["array", z.array(z.number().optional()), [[1.5, null], []]],
    [
      "struct",
      z.object({ a: z.int(), b: z.object({ c: t.date().optional() }) }),
      [
        { a: 1, b: { c: null } },
        { a: 2, b: { c: day } },
      ],
    ],
    [
      "map",
      z.map(z.string(), z.int().optional()),
      [
        new Map([
          ["a", 1],
          ["b", null],
        ]),
      ],
    ],
  ])("%s (%#)", async (kind, type, values) => {
    expect(await table(type, values).schema()).toMatchObject([{ type: { kind }, nullable: false }]);
    expect(await read(type, values)).toEqual(values);
    expect(await read(z.optional(type), [undefined, ...values, null])).toEqual([
      null,
      ...values,
      null,
    ]);
    await expect(read(type, [null])).rejects.toThrow(SchemaError);
  });
});

describe("a value is refused exactly when zod refuses it", () => {
  const numbers = [-1, 0, 0.5, 1, 2, NaN, Infinity];
  const texts = ["", "a", "😀", "ab", "ba%", " a "];
  test.each([
    ["SQL", z.number(), numbers],
    ["SQL", z.number().positive().max(1), numbers],
    ["SQL", z.int().gte(0.5).lt(2), numbers],
    ["SQL", z.uint32(), [-1, 0, 2 ** 32]],
    ["SQL", t.byte().min(0), [-1, 0, 128]],
    ["SQL", t.double().check(z.gt(0)), numbers],
    ["SQL", z.uint64().max(5n), [-1n, 5n, 6n]],
    ["SQL", z.date().min(day), [day, moment]],
    ["SQL", t.date(), [day, moment]],
    ["SQL", t.decimal(3, 1), ["12.3", "123.4", "1.23", "x"]],
    ["SQL", z.enum(["a", "ab"]), texts],
    ["SQL", z.literal(true), [true, false]],
    ["SQL", z.string().length(1), texts],
    ["SQL", z.string().min(2).max(2), texts],
    ["SQL", z.string().startsWith("a"), texts],
    ["SQL", z.string().endsWith("%").includes("a"), texts],
    ["SQL", z.array(z.int32()).nonempty(), [[], [1]]],
    ["JavaScript", z.number().multipleOf(2), [1, 2]],
    ["JavaScript", t.date().max(moment), [day, new Date(-86_400_000)]],
    ["JavaScript", z.string().regex(/^a/), ["ab", "ba"]],
    ["JavaScript", z.string().includes("a", { position: 1 }), ["ab", "ba"]],
    ["JavaScript", z.string().trim().length(1), [" a ", " "]],
    [
      "JavaScript",
      z
        .string()
        .nullable()
        .refine((text) => text !== null),
      ["a", null],
    ],
    ["JavaScript", z.union([z.int().max(0), z.literal(1.5), z.null()]), [0, 1, 1.5, null]],
    ["SQL", z.array(z.string().min(1)), [["a"], ["a", ""]]],
    ["JavaScript", z.array(z.email()), [["a@example.com"], ["a@example.com", "a"]]],
    [
      "JavaScript",
      z.object({ a: z.int32(), b: z.int32() }).refine(({ a, b }) => a < b),
      [
        { a: 1, b: 2 },
        { a: 2, b: 1 },
      ],
    ],
  ])("in %s (%#)", async (where, type, values) => {
    const [field] = declaredFields(z.object({ x: type }));
    expect(field.refine === undefined ? "SQL" : "JavaScript").toBe(where);
    for (const value of values) {
      const { success, data } = type.safeParse(value);
      if (success) expect(await read(type, [value])).toEqual([data]);
      else await expect(read(type, [value]), String(value)).rejects.toThrow(SchemaError);
    }
  });
});

test("a float on its bound passes, though the column rounds it", async () => {
  const share = z.float32().min(0.7).max(0.8);
  expect(await read(share, [0.7, 0.8])).toEqual([Math.fround(0.7), Math.fround(0.8)]);
  expect(await read(share.multipleOf(0.1), [0.7, 0.8])).toEqual(await read(share, [0.7, 0.8]));
  await expect(read(share, [0.8001])).rejects.toThrow("at most 0.8");
  await expect(read(z.float32().gt(0.1), [0.1])).rejects.toThrow("above 0.1");
});

test("a failed check names the column, the value and the rule", async () => {
  await expect(read(z.int32().min(0), [1, -7])).rejects.toMatchObject({
    column: "x",
    message: expect.stringMatching(/^(?=.*-7)(?=.*a number of at least 0)/),
  });
  await expect(
    read(
      z.string().refine(() => false, "Never good"),
      ["a"],
    ),
  ).rejects.toThrow("Never good");
});

describe("a schema that is no table is refused", () => {
  test.each([
    [z.string().transform(Number), "transform or pipe"],
    [z.string().default(""), "default"],
    [z.union([z.string(), z.number()]), "unlike types"],
    [z.literal(["a", 1]), "unlike types"],
    [z.null(), "null alone"],
    [z.custom(() => true), "custom"],
    [z.array(z.object({ y: z.any() })), '"x.y"'],
    [z.map(z.string().nullable(), z.string()), "nullable key"],
    [z.looseObject({ y: z.string() }), "fixed keys"],
  ])("a type with no column type (%#)", (type, words) => {
    expect(() => table(type, [])).toThrow(AnalysisError);
    expect(() => table(type, [])).toThrow(words);
  });

  test.each([
    [z.string()],
    [z.object({})],
    [z.looseObject({ x: z.string() })],
    [{ x: z.string() }],
    [null],
  ])("not an object of fixed keys (%#)", (schema) =>
    expect(() => session.createDataset(schema, [])).toThrow("must be a z.object"),
  );

  test("a refinement of the whole row", () => {
    const schema = z.object({ a: z.int(), b: z.int() }).refine(({ a, b }) => a < b);
    expect(() => session.createDataset(schema, [])).toThrow("cannot refine the whole row");
  });

  test("an async refinement", async () => {
    await expect(
      read(
        z.string().refine(async () => true),
        ["a"],
      ),
    ).rejects.toThrow("async refinement");
  });

  test("a decimal that Spark has not", () => {
    expect(() => t.decimal(39, 0)).toThrow(AnalysisError);
    expect(() => t.decimal(2, 3)).toThrow(AnalysisError);
  });
});
