import fc from "fast-check";
import { f } from "typedset";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { onCluster } from "../../conformance/outcomes.js";
import { sessionForFile, tuples } from "../../support/session.js";

const session = await sessionForFile();
const key = fc.option(fc.integer({ min: 0, max: 3 }));
const keys = fc.array(key, { maxLength: 8 });
const table = (values: (number | null)[], name = "k") =>
  session
    .createDataset(
      z.object({ k: z.int32().nullable() }),
      values.map((k) => ({ k })),
    )
    .toDF()
    .rename({ k: name });
const sorted = (rows: readonly (readonly unknown[])[]) =>
  rows.map((row) => JSON.stringify(row)).sort();
const check = (property: Parameters<typeof fc.assert>[0]) =>
  fc.assert(property, { seed: 4, numRuns: onCluster ? 2 : 8 });

describe("joins agree with nested loops", () => {
  it.each(["inner", "left", "right", "full", "semi", "anti"] as const)("%s", (how) =>
    check(
      fc.asyncProperty(keys, keys, async (left, right) => {
        const matches = (k: number | null, others: typeof left) =>
          others.filter((o) => k !== null && o === k);
        const lone = (side: typeof left, other: typeof left) =>
          side.filter((k) => matches(k, other).length === 0);
        const pairs = left.flatMap((k) => matches(k, right).map((o) => [k, o]));
        const [onlyLeft, onlyRight] = [
          lone(left, right).map((k) => [k, null]),
          lone(right, left).map((k) => [null, k]),
        ];
        const expected = {
          inner: pairs,
          left: [...pairs, ...onlyLeft],
          right: [...pairs, ...onlyRight],
          full: [...pairs, ...onlyLeft, ...onlyRight],
          semi: left.filter((k) => matches(k, right).length > 0).map((k) => [k]),
          anti: lone(left, right).map((k) => [k]),
        }[how];
        const byCondition = table(left).join(table(right), {
          on: (l, r) => l.k!.eq(r.k),
          how,
          suffix: "_r",
        });
        expect(sorted(await tuples(byCondition))).toEqual(sorted(expected));
        const byName = table(left).join(table(right), { on: "k", how });
        expect(sorted(await tuples(byName))).toEqual(
          sorted(expected.map(([l, r]) => [l ?? r ?? null])),
        );
      }),
    ),
  );
});

it("set operations agree with counting", () =>
  check(
    fc.asyncProperty(keys, keys, async (left, right) => {
      const times = {
        union: (m: number, n: number) => m + n,
        intersect: (m: number, n: number) => Math.min(m, n, 1),
        intersectAll: (m: number, n: number) => Math.min(m, n),
        except: (m: number, n: number) => (m > 0 && n === 0 ? 1 : 0),
        exceptAll: (m: number, n: number) => Math.max(0, m - n),
      };
      for (const [verb, count] of Object.entries(times)) {
        const expected = [null, 0, 1, 2, 3].flatMap((k) => {
          const [m, n] = [left, right].map((side) => side.filter((each) => each === k).length);
          return Array.from({ length: count(m!, n!) }, () => [k]);
        });
        const actual = table(left)[verb as keyof typeof times](table(right));
        expect(sorted(await tuples(actual)), verb).toEqual(sorted(expected));
        expect(await actual.count(), verb).toBe(expected.length);
      }
    }),
  ));

it("joins a table with itself", async () => {
  const numbers = table([1, 2, 3]);
  const next = numbers.join(numbers, { on: (l, r) => l.k!.add(1).eq(r.k), suffix: "_next" });
  expect((await next.orderBy("k").collect()).map((row) => row.toJSON())).toEqual([
    { k: 1, k_next: 2 },
    { k: 2, k_next: 3 },
  ]);
});

it.each([
  [table([1]).crossJoin(table([1])), 'two columns named "k"'],
  [table([1]).join(table([1], "j"), { on: "k" }), 'There is no column "k"'],
  [table([1]).join(table([1]).select(f.lit(true).alias("k")), { on: "k" }), "do not go together"],
  [table([1]).union(table([1], "j")), '"k" is on one side only'],
  [
    table([1]).union(table([1]).select(f.lit(true).alias("k"))),
    "integer on one side and boolean on the other",
  ],
])("refuses tables that do not fit: %#", async (frame, message) => {
  await expect(frame.collect()).rejects.toThrow(message);
});
