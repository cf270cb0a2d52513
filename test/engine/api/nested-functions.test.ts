import fc from "fast-check";
import { f, t } from "typedset";
import { expect, test } from "vitest";
import { z } from "zod";
import { onCluster } from "../../conformance/outcomes.js";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

const shops = session.createDataset(
  z.object({
    id: z.int32(),
    prices: z.array(z.number()),
    address: z.object({ city: z.string(), City: z.int32() }).nullable(),
    stock: z.map(z.string(), z.int32()),
    payload: z.string(),
  }),
  [
    {
      id: 2,
      prices: [1.5, 0.25],
      address: { city: "Leeds", City: 7 },
      stock: new Map([["nails", 3]]),
      payload: '{"kind":"other","ids":[1,null]}',
    },
  ],
);

const one = async (column) => (await shops.select((c) => ({ x: column(c) })).first()).x;

test.each([
  ["fields that differ in case", (c) => c.address.getField("City"), 7],
  ["a key", (c) => c.stock.getItem("nails"), 3],
  ["an index in a double", (c) => c.prices.getItem(c.id.div(2)), 0.25],
  ["a struct", (c) => f.struct({ "a`'b": c.id, n: 1 }), { "a`'b": 2, n: 1 }],
  [
    "a map",
    (c) =>
      f.map([
        ["id", c.id],
        ["half", 0.5],
      ]),
    new Map([
      ["id", 2],
      ["half", 0.5],
    ]),
  ],
  [
    "a zip",
    (c) => f.arraysZip({ p: c.prices, k: f.mapKeys(c.stock) }),
    [
      { p: 1.5, k: "nails" },
      { p: 0.25, k: null },
    ],
  ],
  [
    "entries whose value comes first",
    (c) => f.mapFromEntries(f.array(f.struct({ value: c.id, key: f.lit("k") }))),
    new Map([["k", 2]]),
  ],
  ["a fold whose state widens", (c) => f.aggregate(c.prices, 0, (sum, x) => sum.add(x)), 1.75],
  [
    "a comparator of fractions",
    (c) => f.arraySort(c.prices, (a, b) => a.sub(b).div(9)),
    [0.25, 1.5],
  ],
  ["a sequence to a double", (c) => f.sequence(1, c.id.div(1)), [1, 2]],
  [
    "JSON with a format",
    (c) => f.toJson(f.struct({ id: c.id, at: new Date(0) }), { timestampFormat: "d/M/yyyy" }),
    '{"id":2,"at":"1/1/1970"}',
  ],
  ["an exploded map", (c) => f.explode(c.stock), { key: "nails", value: 3 }],
  [
    "an empty outer generator",
    (c) => f.posexplodeOuter(f.slice(c.prices, 1, 0)),
    { pos: null, col: null },
  ],
  [
    "JSON by a zod schema, whose checks do not run",
    (c) =>
      f.fromJson(c.payload, z.object({ kind: z.enum(["a"]), ids: z.array(z.int()), no: t.date() })),
    { kind: "other", ids: [1, null], no: null },
  ],
])("%s", async (_, column, expected) => expect(await one(column)).toEqual(expected));

test("deeply nested JSON comes back as it was", async () => {
  let schema = z.object({
    grid: z.array(z.array(z.int())),
    by: z.map(z.string(), z.array(z.date())),
  });
  let text = '{"grid":[[1,null],null,[]],"by":{"é":["2024-01-02T03:04:05.678Z"],"x":null}}';
  for (let depth = 0; depth < 3; depth++) {
    schema = z.object({ inner: z.array(schema) });
    text = `{"inner":[${text},null,{}]}`;
  }
  expect(await one(() => f.toJson(f.fromJson(f.lit(text), schema)))).toBe(text);
});

test("a long JSON fraction is read exactly, or refused", async () => {
  const digits = "1.00000000000000000001";
  const read = one(() => f.fromJson(f.lit(`[${digits}]`), z.array(t.decimal(30, 20))));
  expect(await read.catch((error) => error._tag)).toEqual(
    onCluster ? [digits] : "UnsupportedError",
  );
});

test("a fold of decimals keeps their scale", async () => {
  const bills = session.createDataset(z.object({ xs: z.array(t.decimal(4, 2)) }), [
    { xs: ["99.99", "99.99"] },
  ]);
  const total = bills.select((c) => ({
    x: f.aggregate(c.xs, c.xs.getItem(0), (sum, x) => sum.add(x)),
  }));
  expect(await total.collect()).toEqual([{ x: "299.97" }]);
});

test("the schema admits null exactly where the types do", async () => {
  const gaps = (c) => f.arrayAppend(c.prices, null);
  const fields = await shops
    .select((c) => ({
      item: c.prices.getItem(0),
      mapped: c.stock.getItem("x"),
      field: c.address.getField("city"),
      sum: f.aggregate(c.prices, 0, (sum, x) => sum.add(x)),
      sumOfGaps: f.aggregate(gaps(c), 0, (sum, x) => sum.add(x)),
      found: f.arrayContains(c.prices, 1),
      foundInGaps: f.arrayContains(gaps(c), 1),
      compacted: f.arrayCompact(gaps(c)).getItem(0),
    }))
    .schema();
  expect(fields.filter((field) => field.nullable).map((field) => field.name)).toEqual([
    "mapped",
    "field",
    "sumOfGaps",
    "foundInGaps",
  ]);
});

test.each([
  [(c) => c.address.getField("cty"), /no field "cty".*"city"/],
  [(c) => c.address.getField("CITY"), /fits several fields/],
  [(c) => c.prices.getItem(c.id), /index 2/],
  [(c) => f.sequence(1, c.id, -1), /1 to 2/],
  [(c) => f.arraySort(c.prices, (a) => a.add(f.lit(null))), /COMPARATOR_RETURNS_NULL/],
  [(c) => f.transform(c.prices, (x) => f.sum(x).over()), /cannot read the function's parameters/],
  [(c) => f.aggregate(c.prices, null, (state) => f.array(state)), /not nest it/],
  [(c) => f.struct(c.id), /takes an object/],
  [(c) => f.map("a", c.id), /list of pairs/],
])("a mistake is named (%#)", (column, message) => expect(one(column)).rejects.toThrow(message));

test("callbacks agree with JavaScript's, over several chunks of rows", async () => {
  const small = fc.integer({ min: -9, max: 9 });
  const row = fc.record({ n: small, xs: fc.array(small, { maxLength: 9 }) });
  const rows = fc.sample(row, { numRuns: 3000, seed: 4 }).map((each, id) => ({ id, ...each }));
  const schema = z.object({ id: z.int32(), n: z.int32(), xs: z.array(z.int32()) });
  const actual = await session
    .createDataset(schema, rows)
    .select((c) => ({
      id: c.id,
      below: f.transform(c.xs, (x, i) => f.filter(c.xs, (y) => y.add(i).lt(x.add(c.n)))),
      folded: f.aggregate(c.xs, f.array(c.n), (seen, x) =>
        f.arrayAppend(seen, f.elementAt(seen, -1).add(x).add(c.n)),
      ),
      divides: f.exists(c.xs, (x) => x.neq(0).and(c.n.mod(x).eq(0))),
      sorted: f.arraySort(c.xs, (a, b) => a.mul(a).sub(b.mul(b)).mul(c.n)),
      distinct: f.arrayDistinct(c.xs),
    }))
    .orderBy("id")
    .collect();
  expect(actual).toEqual(
    rows.map(({ id, n, xs }) => ({
      id,
      below: xs.map((x, i) => xs.filter((y) => y + i < x + n)),
      folded: xs.reduce((seen, x) => [...seen, seen.at(-1) + x + n], [n]),
      divides: xs.some((x) => x !== 0 && n % x === 0),
      sorted: xs.toSorted((a, b) => (a * a - b * b) * n),
      distinct: [...new Set(xs)],
    })),
  );
});
