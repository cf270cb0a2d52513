import { afterAll, describe, expect, it } from "vitest";
import { Session } from "../../../src/index.js";
import { VectorAssembler, Vectors } from "../../../src/ml/index.js";
import { expectSameVector, mllib, parts } from "../recorded/mllib.js";

const session = await Session.open();
afterAll(() => session.stop());

const assemble = async (rows, ...inputCols: string[]) => {
  const assembler = new VectorAssembler({ inputCols, outputCol: "out" });
  const assembled = await assembler.transform(session.createDataFrame(rows)).collect();
  return assembled.map((row) => row.get("out"));
};

describe("VectorAssembler", () => {
  it("gives MLlib's vectors, dense or sparse", async () => {
    const vectors = await assemble(parts, "x", "v", "flag");
    expect(new Set(vectors.map((vector) => vector.kind)).size).toBe(2);
    mllib.assembled.forEach((expected, i) => expectSameVector(vectors[i], expected));
  });

  it("keeps a wide vector sparse", async () => {
    const v = Vectors.sparse(1e9, [5, 999_999_999], [1, 2]);
    expect(await assemble([{ x: 3, v }], "v", "x", "v")).toEqual([
      Vectors.sparse(2e9 + 1, [5, 999_999_999, 1e9, 1e9 + 6, 2e9], [1, 2, 3, 1, 2]),
    ]);
  });

  it("takes hundreds of columns", async () => {
    const values = Array.from({ length: 400 }, (_, i) => i + 1);
    const row = Object.fromEntries(values.map((value) => [`x${value}`, value]));
    expect(await assemble([row], ...Object.keys(row))).toEqual([Vectors.dense(values)]);
  });

  it("finds a DataFrame's columns in any letter case", async () => {
    expect(await assemble([{ Age: 3 }], "age")).toEqual([Vectors.dense([3])]);
  });

  it.each([
    [[{ x: 1 }, { x: null }], "ExecutionError", 'column "x" holds a null'],
    [[{ x: Vectors.dense([1]) }, { x: null }], "ExecutionError", 'column "x" holds a null'],
    [[{ x: NaN }], "ExecutionError", 'column "x" holds NaN'],
    [[{ x: "1" }], "AnalysisError", "must be a number, a boolean or a vector"],
    [[{ y: 1 }], "AnalysisError", '"x"'],
    [[{ x: 1, out: 1 }], "AnalysisError", '"out"'],
  ])("names itself and the column in an error %#", async (rows, tag, message) => {
    const error = await assemble(rows, "x").catch((reason) => reason);
    expect(error._tag).toBe(tag);
    expect(error.message).toContain("VectorAssembler");
    expect(error.message).toContain(message);
  });

  it("keeps a column's name as text", async () => {
    const name = `it's "x"); --`;
    await expect(assemble([{ [name]: NaN }], name)).rejects.toThrow(JSON.stringify(name));
  });
});
