import { readFileSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { Session } from "../../../src/index.js";
import { LinearRegression, Vectors } from "../../../src/ml/index.js";
import { describeWithSharedData, sharedPath } from "../../support/shared-data.js";

const session = await Session.open();
afterAll(() => session.stop());

describeWithSharedData("least squares on NIST's reference data", () => {
  it.each([
    ["Norris", 1, 9],
    ["Pontius", 2, 9],
    ["NoInt1", 1, 9],
    ["NoInt2", 1, 9],
    ["Longley", 1, 9],
    ["Wampler1", 5, 8],
    ["Filip", 10, 6],
  ])("%s, of degree %i, has at least %i digits", async (name, degree, digits) => {
    const text = readFileSync(sharedPath(`data/nist/${name}.dat`), "utf8");
    const certified = [...text.matchAll(/^\s+B\d+\s+(\S+)/gm)].map((match) => Number(match[1]));
    const lines = text.trimEnd().split("\n").slice(60);
    const rows = lines.map((line) => {
      const [label, ...xs] = line.trim().split(/\s+/).map(Number);
      const powers = xs.flatMap((x) => Array.from({ length: degree }, (_, i) => x ** (i + 1)));
      return { label, features: Vectors.dense(powers) };
    });
    const fitIntercept = !name.startsWith("NoInt");
    const model = await new LinearRegression({ fitIntercept }).fit(session.createDataFrame(rows));
    const fitted = [...(fitIntercept ? [model.intercept] : []), ...model.coefficients.values];
    expect(fitted).toHaveLength(certified.length);
    const worst = Math.max(...fitted.map((value, i) => Math.abs(value / certified[i]! - 1)));
    expect(-Math.log10(worst)).toBeGreaterThanOrEqual(digits);
  });
});
