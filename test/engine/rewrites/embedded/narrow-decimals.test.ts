import fc from "fast-check";
import { f, t } from "typedset";
import { expect, test } from "vitest";
import { z } from "zod";
import { sentSql } from "../../../support/sent-sql.js";
import { sessionForFile, tuples } from "../../../support/session.js";

const session = await sessionForFile();
const money = t.decimal(15, 2);
const Line = z.object({ a: money, b: money.nullable(), n: z.int32() });

function text(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

const cached = (pairs) =>
  session
    .createDataset(
      Line,
      pairs.map(([a, b], n) => ({ a: text(a, 2), b: b === null ? null : text(b, 2), n })),
    )
    .cache();

const withNet = (lines) => lines.withColumn("net", (c) => c.a.mul(c.b.neg().add(1)));

test("results are exact on both sides of 64 bits", () => {
  const upTo = (digits) => {
    const most = 10n ** BigInt(digits) - 1n;
    return fc.oneof(fc.bigInt(-most, most), fc.constantFrom(most, -most, 0n));
  };
  const tables = fc
    .constantFrom([3, 3], [7, 2], [8, 5], [9, 8], [9, 9], [10, 9], [15, 3], [15, 10])
    .chain(([a, b]) => fc.array(fc.tuple(upTo(a), fc.option(upTo(b))), { minLength: 6 }));
  return fc.assert(
    fc.asyncProperty(tables, async (pairs) => {
      const lines = withNet(cached(pairs)).withColumns((c) => ({
        twice: c.net.mul(c.b.add(1)),
        mixed: c.net.sub(c.a).add(c.n),
      }));
      const exact = pairs.map(([a, b], n) => {
        if (b === null) return [null, null, null];
        const net = a * (100n - b);
        return [net, net * (b + 100n), net - a * 100n + BigInt(n) * 10_000n];
      });
      const texts = (row) => row.map((x, i) => (x === null ? null : text(x, [4, 6, 4][i])));
      expect(await tuples(lines.select("net", "twice", "mixed").toDF())).toEqual(exact.map(texts));
      const present = exact.filter(([net]) => net !== null);
      const totals = [0, 1, 2].map((i) =>
        present.length === 0 ? null : present.reduce((sum, row) => sum + row[i], 0n),
      );
      const sums = lines.agg((c) => ({ x: f.sum(c.net), y: f.sum(c.twice), z: f.sum(c.mixed) }));
      expect(await tuples(sums.toDF())).toEqual([texts(totals)]);
    }),
    { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 10), endOnFailure: true },
  );
});

test("only small values are multiplied in 64 bits", async () => {
  const sql = (a) => sentSql(() => withNet(cached([[a, 1000n]])).collect());
  expect(await sql(10n ** 14n)).toContain("DECIMAL(18,4)");
  const large = cached([[10n ** 14n, 10n ** 5n]]);
  expect(await sentSql(() => withNet(large).collect())).not.toContain("DECIMAL(18,4)");
});

test("a cast that overflows is still an error, even by the last place", async () => {
  const narrowed = (a) =>
    cached([[a, 10n]])
      .select((c) => ({ x: c.a.add(c.b).cast("decimal(5,2)") }))
      .collect();
  expect(await narrowed(99_989n)).toEqual([{ x: "999.99" }]);
  await expect(narrowed(99_990n)).rejects.toThrow(/out of range for decimal\(5,2\)/);
});

test("a product has its own type in every later step", async () => {
  const lines = withNet(cached([200n, 100n, 200n].map((a) => [a, 50n]))).select("net");
  const nets = async (table) => (await table.collect()).map(({ net }) => net);
  expect(await nets(lines.distinct().orderBy("net"))).toEqual(["0.5000", "1.0000"]);
  expect(await nets(lines.union(lines).orderBy("net").limit(1))).toEqual(["0.5000"]);
  expect(await nets(lines.cache().filter((c) => c.net.lt(1)))).toEqual(["0.5000"]);
  expect(await nets(lines.agg((c) => ({ net: f.avg(c.net) })))).toEqual(["0.83333333"]);
  const huge = f.lit(10n ** 18n).cast("decimal(19,0)");
  const scaled = lines.limit(1).select((c) => ({ net: c.net.add(huge) }));
  expect(await nets(scaled)).toEqual(["1000000000000000001.0000"]);
});

test("a table of no rows, or of nulls, has no bounds to break", async () => {
  const total = (pairs) =>
    tuples(
      withNet(cached(pairs))
        .toDF()
        .agg(f.sum(f.col("net"))),
    );
  expect([await total([]), await total([[1n, null]])]).toEqual([[[null]], [[null]]]);
});

test("a decimal compares with a number as its double does", async () => {
  const cents = [-7n, 0n, 5n, 6n, 7n, 29n, 10n ** 15n - 1n];
  const lines = cached(cents.map((a) => [a, null]));
  for (const x of [0.05, 0.07, -0.07, 0.29, 0.055, 0.1 - 0.04, 9_999_999_999_999.99, 1e13 + 0.5]) {
    const tests = lines.select((c) => ({ lt: c.a.lt(x), eq: c.a.eq(x), gt: c.a.gt(x) }));
    const doubles = cents.map((a) => Number(text(a, 2)));
    expect(await tuples(tests.toDF())).toEqual(doubles.map((a) => [a < x, a === x, a > x]));
  }
});

test("alternatives that differ only in their arithmetic are not taken for one", async () => {
  const lines = cached([100n, -100n, 50n].map((b) => [0n, b])).withColumn("one", (c) => c.a.add(1));
  const either = lines.filter((c) => c.a.add(c.b).eq(c.one).or(c.a.sub(c.b).eq(c.one)));
  expect(await either.select("n").collect()).toEqual([{ n: 0 }, { n: 1 }]);
});
