import { afterAll, describe, expect, it } from "vitest";
import { Session } from "../../../src/index.js";
import { StandardScaler, VectorAssembler, Vectors } from "../../../src/ml/index.js";
import { expectClose, expectSameVector, mllib, parts } from "../recorded/mllib.js";

const session = await Session.open();
afterAll(() => session.stop());

const columns = { inputCol: "raw", outputCol: "out" };
const tableOf = (...vectors) => session.createDataFrame(vectors.map((raw) => ({ raw })));

describe("StandardScaler", () => {
  it.each(mllib.scalers)("matches MLlib with $params", async ({ params, mean, std, scaled }) => {
    const assembler = new VectorAssembler({ inputCols: ["x", "v", "flag"], outputCol: "raw" });
    const table = assembler.transform(session.createDataFrame(parts));
    const model = await new StandardScaler({ ...columns, ...params }).fit(table);
    expectClose(model.mean.values, mean, 1e-14);
    expectClose(model.std.values, std, 1e-14);
    const rows = await model.transform(table).collect();
    scaled.forEach((expected, i) => expectSameVector(rows[i]!.get("out"), expected));
  });

  it("keeps its digits beside a large mean", async () => {
    const table = tableOf(...[1, 2, 3].map((x) => Vectors.dense([1e12 + x])));
    expect((await new StandardScaler(columns).fit(table)).std.toArray()).toEqual([1]);
  });

  it("scales one row to zero", async () => {
    const table = tableOf(Vectors.dense([5, -2]));
    const model = await new StandardScaler(columns).fit(table);
    expectClose((await model.transform(table).collect())[0]!.get("out").values, [0, 0], 0);
  });

  it("scales wide sparse vectors without filling them", async () => {
    const table = tableOf(...[0, 3, 6].map((x) => Vectors.sparse(5000, [4999], [x])));
    const model = await new StandardScaler(columns).fit(table);
    const rows = await model.transform(table).collect();
    expect(rows[2]!.get("out")).toEqual(Vectors.sparse(5000, [4999], [2]));
  });

  it("refuses a width that it was not fitted on", async () => {
    const model = await new StandardScaler(columns).fit(tableOf(Vectors.dense([1, 2])));
    await expect(model.transform(tableOf(Vectors.sparse(3, [], []))).collect()).rejects.toThrow(
      'StandardScalerModel: column "raw" holds a vector of width 3, but the model was fitted on width 2',
    );
  });
});
