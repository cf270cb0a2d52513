import { f } from "typedset";
import { StandardScaler, VectorAssembler, Vectors } from "typedset/ml";
import { describe, expect, it } from "vitest";
import { expectClose, expectSameVector, mllib, parts } from "../ml/recorded/mllib.js";
import { printed } from "../support/printed.js";
import { sessionForFile, tuples } from "../support/session.js";
import { sharedRemote } from "../support/spark-server.js";

const cluster = await sessionForFile({ remote: sharedRemote() });
const embedded = await sessionForFile({ remote: false });

const assemble = (rows, ...inputCols: string[]) =>
  new VectorAssembler({ inputCols, outputCol: "raw" }).transform(cluster.createDataFrame(rows));
const column = async (table, name: string) => (await tuples(table.select(name))).flat();
const scaler = (params = {}) =>
  new StandardScaler({ inputCol: "raw", outputCol: "out", ...params });

describe("vectors on a cluster", () => {
  const assembled = assemble(parts, "x", "v", "flag");

  it("are assembled as MLlib does, dense or sparse", async () => {
    const vectors = await column(assembled, "raw");
    mllib.assembled.forEach((expected, i) => expectSameVector(vectors[i], expected));
  });

  it("stay sparse when they are wide", async () => {
    const v = Vectors.sparse(1e9, [5, 999_999_999], [1, 2]);
    expect(await column(assemble([{ x: 3, v }], "v", "x", "v"), "raw")).toEqual([
      Vectors.sparse(2e9 + 1, [5, 999_999_999, 1e9, 1e9 + 6, 2e9], [1, 2, 3, 1, 2]),
    ]);
  });

  it("take in parts that store nothing", async () => {
    const row = { none: Vectors.dense([]), zero: Vectors.sparse(1, [], []), x: -0, y: 2, z: 3 };
    expect(await column(assemble([row], ...Object.keys(row)), "raw")).toEqual([
      Vectors.dense([0, 0, 2, 3]),
    ]);
  });

  it.each(mllib.scalers)("are scaled as MLlib does with $params", async (recorded) => {
    const model = await scaler(recorded.params).fit(assembled);
    expectClose(model.mean.values, recorded.mean, 1e-14);
    expectClose(model.std.values, recorded.std, 1e-14);
    const vectors = await column(model.transform(assembled), "out");
    recorded.scaled.forEach((expected, i) => expectSameVector(vectors[i], expected));
  });

  it("reach MLlib with every bit", async () => {
    const values = [0.1 + 0.2, 5e-324, -2e23, Math.PI];
    const raw = Vectors.sparse(5, [0, 1, 2, 4], values);
    const model = await scaler().fit(cluster.createDataFrame([{ raw }]));
    expect(model.mean.toArray()).toEqual(raw.toArray());
  });

  it("are shown and cast to text as on the embedded engine", async () => {
    const vectors = [Vectors.dense([1, 1e10]), Vectors.sparse(3, [], []), parts[0].v, null];
    const shown = (session) =>
      printed(() =>
        session
          .createDataFrame(vectors.map((v) => ({ v })))
          .withColumn("text", f.col("v").cast("string"))
          .show(),
      );
    expect(await shown(cluster)).toBe(await shown(embedded));
  });

  it.each([
    [[{ x: 1 }, { x: null }], 'VectorAssembler: column "x" holds a null'],
    [[{ x: NaN }], 'VectorAssembler: column "x" holds NaN'],
  ])("are refused with the stage and the column %#", (rows, message) =>
    expect(assemble(rows, "x").collect()).rejects.toThrow(message),
  );

  it("are refused by a model of another width", async () => {
    const model = await scaler().fit(embedded.createDataFrame([{ raw: Vectors.dense([1, 2]) }]));
    const scaled = model.transform(cluster.createDataFrame([{ raw: Vectors.sparse(3, [], []) }]));
    await expect(scaled.collect()).rejects.toThrow("width 3, but the model was fitted on width 2");
  });
});
