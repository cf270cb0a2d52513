import { readFileSync } from "node:fs";
import { Session } from "typedset";
import { ALS, ALSModel, type ALSOptions } from "typedset/ml";
import { expect, it } from "vitest";
import { z } from "zod";
import { revive } from "../../../src/ml/stage/stage.js";
import { sessionForFile } from "../../support/session.js";
import { describeWithSharedData, sharedPath } from "../../support/shared-data.js";
import { mean, recorded } from "../recorded/factors.js";

const session = await sessionForFile({ threads: 2 });
const single = await sessionForFile({ threads: 1, memoryLimit: "200MB" });
const Rating = z.object({ user: z.int32(), item: z.int32(), rating: z.number() });
const rows = Array.from({ length: 150 }, (_, i) => ({
  user: 3 * (i % 11) - 9,
  item: (i * 7) % 23,
  rating: ((i * i) % 13) / 2 - 1.5,
}));
const table = session.createDataset(Rating, rows);
const model = await new ALS({ rank: 3 }).fit(table);
const product = (a: Float32Array, b: Float32Array) => a.reduce((sum, x, j) => sum + x * b[j]!, 0);

it.each<Pick<ALSOptions, "implicitPrefs" | "alpha" | "nonnegative" | "regParam" | "rank">>([
  {},
  { nonnegative: true },
  { regParam: 0, rank: 20 },
  { implicitPrefs: true, alpha: 3 },
  { implicitPrefs: true, nonnegative: true },
])("with %j, no user's factors could lower MLlib's objective", async (options) => {
  const fitted = await new ALS({ rank: 6, maxIter: 3, ...options }).fit(table);
  const { implicitPrefs, alpha, nonnegative, regParam } = fitted.params;
  for (const user of fitted.userFactors.ids) {
    const own = fitted.userFactors.get(user)!;
    const rated = rows.filter((row) => row.user === user);
    const counted = rated.filter(({ rating }) => !implicitPrefs || rating > 0).length;
    const slope = Array.from(own, (x) => regParam * counted * x);
    for (const item of fitted.itemFactors.ids) {
      const rating = rated.find((row) => row.item === item)?.rating;
      const [weight, target] = implicitPrefs
        ? [1 + alpha * Math.abs(rating ?? 0), Number((rating ?? 0) > 0)]
        : [Number(rating !== undefined), rating ?? 0];
      const factors = fitted.itemFactors.get(item)!;
      factors.forEach((y, j) => (slope[j]! += weight * (product(own, factors) - target) * y));
    }
    slope.forEach((value, j) => {
      expect(nonnegative && own[j] === 0 ? -value : Math.abs(value)).toBeLessThan(1e-3);
    });
  }
  if (nonnegative) expect(Math.min(...fitted.userFactors.values)).toBe(0);
});

it("refuses a rank that WebAssembly cannot hold, however much memory there is", async () => {
  await using roomy = await Session.open({ remote: false, threads: 1, memoryLimit: "100GB" });
  await expect(new ALS({ rank: 23_001 }).fit(roomy.createDataset(Rating, rows))).rejects.toThrow(
    /a rank over 23000 needs a cluster/,
  );
});

it("counts every row as 1 when ratingCol is empty", async () => {
  const ones = await new ALS().fit(table.withColumn("rating", (c) => c.rating.mul(0).add(1)));
  const unrated = await new ALS({ ratingCol: "" }).fit(table.drop("rating"));
  expect(unrated.userFactors).toEqual(ones.userFactors);
});

it("keeps the rows' order, and scores one table twice", async () => {
  const scored = model.transform(table);
  const again = await model.transform(scored.rename({ prediction: "first" })).collect();
  expect(again).toEqual(
    rows.map((row) => ({ ...row, first: model.predict(row).prediction, ...model.predict(row) })),
  );
});

it("recommends what sorting every prediction would", async () => {
  const sorted = (user: number) =>
    Array.from(model.itemFactors.ids, (item) => ({
      item,
      rating: model.predict({ user, item }).prediction,
    })).sort((a, b) => b.rating - a.rating);
  for (const k of [1, 4, 99]) {
    expect(await model.recommendForAllUsers(session, k).collect()).toEqual(
      Array.from(model.userFactors.ids, (user) => ({
        user,
        recommendations: sorted(user).slice(0, k),
      })),
    );
  }
  const [first, ...rest] = sorted(0);
  expect(model.recommend(0n, 3, { exclude: [first!.item, 999] })).toEqual(rest.slice(0, 3));
  expect(model.recommend(1, 3)).toEqual([]);
  expect(await model.recommendForAllItems(session, 2).orderBy("item").collect()).toEqual(
    await model.recommendForItemSubset(table, 2).collect(),
  );
});

it("gives its factors as a table", async () => {
  expect(await model.itemFactors.toDataset(session).collect()).toEqual(
    Array.from(model.itemFactors.ids, (id) => ({ id, features: [...model.itemFactors.get(id)!] })),
  );
});

it("refuses what it cannot recommend", async () => {
  expect(() => model.recommend(0, 0)).toThrow(/ALSModel: the number of recommendations/);
  expect(() => model.recommend(0.5, 1)).toThrow(/ALSModel: the user is 0.5, but an id/);
  expect(() => model.recommendForAllUsers(session, 1.5)).toThrow(/but is 1.5/);
  expect(() => model.recommendForAllUsers(3 as never, 3)).toThrow(/must be a session/);
  await expect(
    model.recommendForUserSubset(session.sql("SELECT 1 usr"), 1).count(),
  ).rejects.toThrow(/ALSModel.*"user"/);
});

it.each([
  ["0.5 user, 1 item, 1 rating", /ALS: column "user" holds 0.5, but an id must be/],
  ["1 user, 3000000000 item, 1 rating", /ALS: column "item" holds 3000000000/],
  ["1 user, 1 item, 1e300 rating", /ALS: the ratings are too large/],
])("refuses to fit %s", async (columns, message) => {
  await expect(new ALS().fit(session.sql(`SELECT ${columns}`))).rejects.toThrow(message);
});

it("refuses a fit that would not fit in memory", async () => {
  const many = single.sql("SELECT id user, 1 item, 1 rating FROM range(100000)");
  await expect(new ALS({ rank: 500 }).fit(many)).rejects.toThrow(/ALS: the fit needs about/);
});

it.each([
  [[], [], /no ids/],
  [[2, 2], [1, 1], /do not ascend/],
  [[1], [1, 1], /do not fit the rank/],
  [[1], [NaN], /not finite/],
])("does not load the ids %j with the factors %j", (ids, values, message) => {
  const side = { ids: Int32Array.from(ids), values: Float32Array.from(values) };
  expect(() => ALSModel[revive]({ rank: 1 }, { users: side, items: side })).toThrow(message);
});

it("gives one model on any number of threads", async () => {
  const query = "SELECT id % 301 user, id % 97 item, id % 5 rating FROM range(20000)";
  const als = new ALS({ rank: 16, maxIter: 2, implicitPrefs: true });
  const [one, two] = await Promise.all([als.fit(single.sql(query)), als.fit(session.sql(query))]);
  expect(two.userFactors).toEqual(one.userFactors);
});

describeWithSharedData("on MovieLens", () => {
  const ratings = readFileSync(sharedPath("data/movielens/ratings.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number))
    .map(([user, item, rating, at]) => ({ user: user!, item: item!, rating: rating!, at: at! }));
  const held = ratings.filter(({ at }) => at % 5 === 0);
  const kept = ratings.filter(({ at }) => at % 5 !== 0);
  const train = session.createDataset(Rating, kept);

  it.each(recorded.explicit as { params: object; rmse: number[] }[])(
    "the held-out RMSE with $params is as good as MLlib's",
    async ({ params, rmse }) => {
      const fitted = await new ALS(params).fit(train);
      const squares = held.map((row) => (fitted.predict(row).prediction - row.rating) ** 2);
      const ours = Math.sqrt(mean(squares.filter((square) => !Number.isNaN(square))));
      expect(ours).toBeLessThan(1.01 * mean(rmse));
    },
  );

  it("the precision at 10 is as good as MLlib's", async () => {
    const [{ params, precisionAt10 }] = recorded.implicit;
    const fitted = await new ALS(params as object).fit(train);
    const itemsByUser = (some: typeof ratings) => {
      const items = new Map(some.map(({ user }) => [user, new Set<number>()]));
      for (const { user, item } of some) items.get(user)!.add(item);
      return items;
    };
    const liked = itemsByUser(held);
    const hits = [...itemsByUser(kept)].flatMap(([user, exclude]) =>
      fitted
        .recommend(user, 10, { exclude })
        .map(({ item }) => (liked.get(user)?.has(item) ? 1 : 0)),
    );
    expect(mean(hits)).toBeGreaterThan(0.97 * mean(precisionAt10));
  });
});

it("learns a lone rating with one nonnegative factor, whatever the seed", async () => {
  const lone = session.sql("SELECT 1 user, 1 item, 4 rating");
  for (const seed of [0, 1, 2, 3, 4]) {
    const fitted = await new ALS({ rank: 1, nonnegative: true, regParam: 0, seed }).fit(lone);
    expect(fitted.predict({ user: 1, item: 1 }).prediction).toBeCloseTo(4, 4);
  }
});
