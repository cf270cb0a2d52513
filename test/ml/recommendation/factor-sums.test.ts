import { expect, it } from "vitest";
import { FactorSums } from "../../../src/ml/recommendation/factor-sums.js";

it.each([
  [1, 1, 5],
  [2, 0, 5],
  [3, 136, 50],
  [10, 275, 50],
  [7, 139, 600_000],
])("at rank %i, sums %i of %i rows as plain arrays do", (rank, count, rows) => {
  const factors = new Float32Array(rows * rank);
  const terms = Array.from({ length: count }, (_, i) => {
    const index = rows - 1 - ((i * 7919) % rows);
    const y = Array.from({ length: rank }, (_, j) => ((index + j * j) % 11) / 4 - 1);
    factors.set(y, index * rank);
    return { index, y, weight: (i % 3) ** 2, target: (i % 5) - 2 };
  });
  const sums = new FactorSums(factors, rank);
  for (const { index, weight, target } of terms) sums.add(index, weight, target);
  sums.flush();
  for (let i = 0; i < rank; i++) {
    expect(sums.b[i]).toBe(terms.reduce((sum, { y, target }) => sum + target * y[i]!, 0));
    for (let j = 0; j <= i; j++) {
      const product = terms.reduce((sum, { y, weight }) => sum + weight * y[i]! * y[j]!, 0);
      expect(sums.a[i * rank + j]).toBe(product);
    }
  }
});
