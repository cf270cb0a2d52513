import { expect } from "vitest";

/** Holds each number to its expected value within a relative tolerance. Zeros must be exact. */
export function expectClose(actual: readonly unknown[], expected: number[], tolerance = 1e-9) {
  const snapped = actual.map(Number).map((value, i) => {
    const wanted = expected[i]!;
    return Math.abs(value - wanted) <= tolerance * Math.abs(wanted) ? wanted : value;
  });
  expect(snapped).toEqual(expected);
}
