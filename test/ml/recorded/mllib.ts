import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { type Vector, Vectors } from "../../../src/ml/index.js";

/** What MLlib answered to record.py. */
export const mllib = JSON.parse(readFileSync(new URL("mllib.json", import.meta.url), "utf8"));

export const toVector = ({ size, indices, values }) =>
  indices === undefined ? Vectors.dense(values) : Vectors.sparse(size, indices, values);

/** The rows that MLlib assembled. */
export const parts = mllib.parts.map((row) => ({ ...row, v: toVector(row.v) }));

export function expectClose(actual: ArrayLike<number>, expected: number[], tolerance: number) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, i) => {
    const gap = Math.abs(actual[i]! - value) / Math.max(1, Math.abs(value));
    expect(gap, `${actual[i]} against ${value}, at ${i}`).toBeLessThanOrEqual(tolerance);
  });
}

/** The same kind of vector, storing the same indices. */
export function expectSameVector(actual: Vector, expected) {
  expect(actual.kind === "sparse" ? [...actual.indices] : undefined).toEqual(expected.indices);
  expect(actual.size).toBe(expected.size ?? expected.values.length);
  expectClose(actual.values, expected.values, 1e-14);
}
