import { dataFile, drawn, normal } from "../../harness/data.js";
import { FEATURES } from "./parameters.js";

/**
 * Points around 25 centres that overlap. `amount` is a noisy function of them, which is neither
 * linear nor a tree, and `label` is whether it is above 0.
 */
function points(first: number, rows: number): string {
  const features = FEATURES.map(
    (name, j) => `${normal("i", 10 + j)} + ${normal(drawn("i", 1, 25), 50 + j)} / 2 AS ${name}`,
  );
  const linear = FEATURES.map((name, j) => `${(-0.8) ** j}::DOUBLE * ${name}`).join(" + ");
  return `
    SELECT ${features.join(", ")},
      ${linear} + x0 * x1 / 2 + sin(2 * x2) + ${normal("i", 2)} AS amount,
      (amount > 0)::DOUBLE AS label
    FROM range(${first}, ${first + rows}) t(i)`;
}

export const pointsFile = (first: number, rows: number): Promise<string> =>
  dataFile("points.parquet", points(first, rows));
