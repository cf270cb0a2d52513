import { describe, expect, it } from "vitest";
import { RunningMoments } from "../../../src/ml/numerics/moments.js";

function momentsOf(values: number[], batchRows: number, asColumn: boolean) {
  const moments = new RunningMoments(1);
  for (let start = 0; start < values.length; start += batchRows) {
    const column = Float64Array.from(values.slice(start, start + batchRows));
    moments.add({
      rows: column.length,
      width: 1,
      ...(asColumn && { columns: [column] }),
      forEach: (_from, _to, visit) => column.forEach((value, row) => visit(row, 0, value)),
    });
  }
  const { mean, std } = moments.result();
  return [mean[0], std[0]];
}

describe("RunningMoments", () => {
  const count = 5001;

  it("keeps its digits far from the origin, and its bits however the rows arrive", () => {
    const values = Array.from({ length: count }, (_, i) => 1e14 + i / 4);
    const whole = momentsOf(values, count, true);
    expect(whole[0]).toBe(1e14 + (count - 1) / 8);
    expect(whole[1]).toBeCloseTo(Math.sqrt((count * (count + 1)) / 12) / 4, 11);
    for (const batchRows of [1, 1000, 1024]) {
      expect(momentsOf(values, batchRows, true)).toEqual(whole);
      expect(momentsOf(values, batchRows, false)).toEqual(whole);
    }
  });

  it("is not misled by a first value far from the rest", () => {
    const values = Array.from({ length: count }, (_, i) => (i === 0 ? 1e9 + 0.1 : 0.1));
    const [mean, std] = momentsOf(values, count, true);
    expect(mean / (1e9 / count + 0.1)).toBeCloseTo(1, 10);
    expect(std / (1e9 / Math.sqrt(count))).toBeCloseTo(1, 10);
  });

  it("gives a constant no deviation", () => {
    expect(momentsOf(new Array<number>(count).fill(0.1), 700, true)).toEqual([0.1, 0]);
  });
});
