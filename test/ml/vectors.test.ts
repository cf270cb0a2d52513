import { describe, expect, it } from "vitest";
import { Vectors } from "../../src/ml/index.js";

describe("Vectors", () => {
  it("makes dense and sparse vectors from copies", () => {
    const values = Float64Array.of(1, 3);
    const [dense, sparse] = [Vectors.dense(values), Vectors.sparse(4, [0, 2], values)];
    values[0] = 9;
    expect([dense.kind, dense.size, dense.toArray()]).toEqual(["dense", 2, [1, 3]]);
    expect([sparse.kind, sparse.size, sparse.toArray()]).toEqual(["sparse", 4, [1, 0, 3, 0]]);
  });

  it.each([
    [() => Vectors.dense(1), "values must be an array of numbers, but is 1"],
    [() => Vectors.dense("12"), 'values must be an array of numbers, but is "12"'],
    [() => Vectors.dense([1, "2"]), 'values[1] must be a number, but is "2"'],
    [() => Vectors.dense([null]), "values[0] must be a number, but is null"],
    [() => Vectors.sparse(-1, [], []), "size must be a whole number"],
    [() => Vectors.sparse(3, [0], []), "one length, but have 1 and 0"],
    [() => Vectors.sparse(3, [3], [1]), "below the size, 3, but is 3"],
    [() => Vectors.sparse(3, [0.5], [1]), "but is 0.5"],
    [() => Vectors.sparse(3, [1, 1], [1, 2]), "must ascend, but 1 follows 1"],
  ])("refuses bad input %#", (make, message) => expect(make).toThrow(message));
});
