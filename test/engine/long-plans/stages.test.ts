import { expect, it } from "vitest";
import { sessionForFile, tuples } from "../../support/session.js";

const session = await sessionForFile();
const start = () => session.range(3).select((c) => ({ x: c.id.cast("double") }));

it("runs a chain of 2,000 steps, in order", async () => {
  let chain = start();
  for (let i = 0; i < 1000; i++)
    chain = chain.withColumn("x", (c) => c.x.add(1)).filter((c) => c.x.gt(0));
  expect(await chain.collect()).toEqual([{ x: 1000 }, { x: 1001 }, { x: 1002 }]);
});

it("runs 2,000 steps that each use the last column twice", async () => {
  let chain = start();
  for (let i = 0; i < 2000; i++) chain = chain.withColumn("x", (c) => c.x.add(c.x).div(2).add(1));
  expect(await chain.collect()).toEqual([{ x: 2000 }, { x: 2001 }, { x: 2002 }]);
});

it("runs steps that each use the last table twice", async () => {
  let chain = start().toDF();
  for (let i = 0; i < 60; i++) chain = chain.union(chain).distinct();
  expect(await tuples(chain.orderBy("x"))).toEqual([[0], [1], [2]]);
});

it("refuses an expression that nests too deep or doubles too often, at once", () => {
  const grow = (times: number, step: typeof Object) => () =>
    start().withColumn(
      "x",
      (c) => Array.from({ length: times }).reduce((x) => step(x), c.x) as never,
    );
  expect(grow(100_000, ((x) => x.add(1)) as never)).toThrow("nests more than 400 deep");
  expect(grow(100, ((x) => x.add(x)) as never)).toThrow("more than 1000000 parts");
});
