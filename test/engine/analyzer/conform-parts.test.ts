import { expect, test } from "vitest";
import { z } from "zod";
import { UntypedColumn } from "../../../src/engine/api/column.js";
import { parseExpression } from "../../../src/engine/parser/parse.js";
import { sessionForFile } from "../../support/session.js";

// Without allowClientChecks, a cluster refuses any check that would leave the engine.
const session = await sessionForFile();

const held = (sql, type) =>
  session
    .range(1)
    .toDF()
    .select(new UntypedColumn(parseExpression(sql)).alias("x"))
    .as(z.object({ x: type }))
    .collect();

test.each([
  ["array('1', NULL)", z.array(z.int32().nullable()), [1, null]],
  ["map('1', array(2))", z.map(z.number(), z.array(z.bigint())), new Map([[1, [2n]]])],
  [
    "array(named_struct('b', 1, 'extra', 0, 'a', 'x'), NULL)",
    z.array(z.object({ a: z.string(), b: z.number().min(1) }).nullable()),
    [{ a: "x", b: 1 }, null],
  ],
])("%s", async (sql, type, x) => expect(await held(sql, type)).toEqual([{ x }]));

test.each([
  ["array(1, NULL)", z.array(z.int32()), "a value at x[], but found null"],
  ["array(double('NaN'))", z.array(z.number()), 'a finite number at x[], but found "NaN"'],
  ["array(1.5)", z.array(z.int32()), 'type integer at x[], but found "1.5"'],
  ["array(struct(-1 AS n))", z.array(z.object({ n: z.int32().min(0) })), "at least 0 at x[].n"],
  ["map('c', 1)", z.map(z.enum(["a", "b"]), z.int32()), 'at x.key, but found "c"'],
  ["array(array(1))", z.array(z.array(z.int32()).min(2)), "at least 2 elements at x[]"],
])("%s is refused", (sql, type, words) =>
  expect(held(sql, type)).rejects.toMatchObject({
    _tag: "SchemaError",
    column: "x",
    message: expect.stringContaining(words),
  }),
);
