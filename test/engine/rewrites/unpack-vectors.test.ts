import fc from "fast-check";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { f, Session } from "../../../src/index.js";
import {
  LinearRegression,
  Pipeline,
  StandardScaler,
  VectorAssembler,
  Vectors,
} from "../../../src/ml/index.js";

const session = await Session.open();
afterAll(() => session.stop());
afterEach(() => vi.restoreAllMocks());

const training = session.createDataFrame(
  Array.from({ length: 20 }, (_, a) => ({ a, b: a % 3, c: (a * a) % 5, label: Math.sin(a) })),
);
const model = await new Pipeline({
  stages: [
    new VectorAssembler({ inputCols: ["a", "b"], outputCol: "pair" }),
    new VectorAssembler({ inputCols: ["c", "pair"], outputCol: "raw" }),
    new StandardScaler({ inputCol: "raw", outputCol: "features", withMean: true }),
    new LinearRegression(),
  ],
}).fit(training);
const [pair, raw, scaler, line] = model.stages;

async function planOf(table) {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  await table.explain();
  return log.mock.lastCall![0];
}

/** Steps between the stages, which the elements have to pass through. */
const winding = (table) => {
  const assembled = raw.transform(pair.transform(table).filter(f.col("a").gte(0)));
  const moved = assembled.orderBy("a", "b", "c").rename({ raw: "held" }).limit(50);
  return line.transform(scaler.transform(moved.withColumn("raw", f.col("held"))));
};

describe("unpackVectors", () => {
  it("builds no vector that is not asked for", async () => {
    expect(await planOf(winding(training).select("prediction"))).not.toContain("vector_");
    expect(await planOf(winding(training).select("features"))).toContain("vector_assemble");
  });

  it("scores as plain arrays do, and as stored vectors do", async () => {
    const value = fc.constantFrom(0, 0, 1, 2.5, 1e6);
    const tables = fc.array(fc.record({ a: value, b: value, c: value }), { minLength: 1 });
    const property = fc.asyncProperty(tables, async (rows) => {
      const scored = await winding(session.createDataFrame(rows)).collect();
      const stored = session.createDataFrame(scored.map((row) => ({ raw: row.get("raw") })));
      const again = await line.transform(scaler.transform(stored)).collect();
      expect(scored).toHaveLength(rows.length);
      scored.forEach((row, i) => {
        const [mean, std] = [scaler.mean.values, scaler.std.values];
        const scaled = ["c", "a", "b"].map((name, j) => (row.get(name) - mean[j]) * (1 / std[j]));
        const sum = scaled.reduce((total, x, j) => total + x * line.coefficients.values[j], 0);
        expect(row.get("features")).toEqual(Vectors.dense(scaled));
        expect(row.get("prediction") / (sum + line.intercept)).toBeCloseTo(1, 12);
        expect(again[i].get("prediction") / row.get("prediction")).toBeCloseTo(1, 12);
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 5 });
  });

  it("leaves the vector whole for a step that it cannot pass", async () => {
    const groups = raw.transform(pair.transform(training)).groupBy("raw").count();
    const predictions = async (table) =>
      (await table.select("prediction").orderBy("prediction").collect()).map((row) =>
        row.get(0).toFixed(10),
      );
    expect(await predictions(line.transform(scaler.transform(groups)))).toEqual(
      await predictions(model.transform(training)),
    );
  });
});
