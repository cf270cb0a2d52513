import { VectorAssembler, Vectors } from "typedset/ml";
import { afterEach, describe, expect, test, vi } from "vitest";
import { StageRow } from "../../../src/ml/stage/stage-row.js";

const NAMES = ["__proto__", "constructor", '"]; throw 1; //', "${a}`\\", "\u2028\n", "0", ""];

const assemble = (values: readonly unknown[]) => {
  const row = Object.fromEntries(values.map((value, i) => [`x${i}`, value]));
  const assembler = new VectorAssembler({ inputCols: Object.keys(row), outputCol: "v" });
  return assembler.predict(row as never).v;
};

afterEach(() => void vi.unstubAllGlobals());

describe.each(["allowed", "refused"])("where generated code is %s", (generation) => {
  const under = <A>(run: () => A): A => {
    if (generation === "refused") {
      vi.stubGlobal("Function", function refuse() {
        throw new EvalError("Code generation from strings disallowed for this context");
      });
    }
    return run();
  };

  test.each(NAMES)("%j is only a name", (name) => {
    const reader = StageRow.scorer("Reader", (row) => row.add("out", row.feature(name)));
    const writer = StageRow.scorer("Writer", (row) => row.add(name, row.feature("in")));
    expect(under(() => reader.predict({ [name]: 2 }))).toEqual({ out: 2 });
    expect(Object.entries(under(() => writer.predict({ in: 3 })))).toEqual([[name, 3]]);
  });

  test.each(NAMES)("an optional column %j comes only with its input", (name) => {
    const { predict } = StageRow.scorer("Stage", (row) => {
      row.onlyWith("label", () => row.add(name, row.feature("label")));
      row.add("sure", () => 1);
    });
    expect(under(() => predict({}))).toStrictEqual({ sure: 1 });
    expect(new Map(Object.entries(predict({ label: 5 })))).toEqual(
      new Map([
        ["sure", 1],
        [name, 5],
      ]),
    );
  });

  test("an assembler gives the smaller kind of vector, with no -0, whatever its parts are", () => {
    const dense = Vectors.dense([1, 0, Infinity]);
    expect(under(() => assemble([1, -0, Infinity]))).toEqual(dense);
    expect(assemble([true, Vectors.dense([-0, Infinity])])).toEqual(dense);
    expect(assemble([0, 7, -0, 0])).toEqual(Vectors.sparse(4, [1], [7]));
    expect(assemble([0, 7n, false, 0])).toEqual(Vectors.sparse(4, [1], [7]));
    expect(assemble([0, 7, 0])).toEqual(Vectors.dense([0, 7, 0]));
    for (const bad of [NaN, null, "1"]) expect(() => assemble([1, bad])).toThrow(/"x1" must be/);
  });
});
