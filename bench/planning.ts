// How the time of a long chain of steps grows with its length.  npm run bench:planning
import { type DataFrame, f, Session } from "typedset";

const ROUNDS = 3;
const LENGTHS = [500, 1000, 2000, 4000];
const x = f.col("x");

const shapes: Record<string, (table: DataFrame, step: number) => DataFrame> = {
  "A column, then a filter": (table, step) =>
    step % 2 === 0 ? table.withColumn("x", x.add(1)) : table.filter(x.gt(0)),
  "Each step uses the last column twice": (table) => table.withColumn("x", x.add(x).mul(0.5)),
  "Each step uses the last table twice": (table) => table.join(table, { on: "x", how: "semi" }),
};

await using session = await Session.open();

async function medianTime(shape: (typeof shapes)[string], length: number): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    let table = session.createDataFrame([{ x: 0.5 }, { x: 1.5 }]);
    for (let step = 0; step < length; step++) table = shape(table, step);
    if ((await table.collect()).length !== 2) throw new Error("The chain lost rows.");
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN;
}

console.log(`| Chain | ${LENGTHS.map((length) => `${length} steps`).join(" | ")} |`);
console.log(`| --- |${" --- |".repeat(LENGTHS.length)}`);
for (const [name, shape] of Object.entries(shapes)) {
  const cells: string[] = [];
  for (const length of LENGTHS) cells.push(`${(await medianTime(shape, length)).toFixed(0)} ms`);
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}
