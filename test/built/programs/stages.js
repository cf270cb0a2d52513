// Imports the package, scores a saved model, and fits one, noting what each step loads.
import { loaded } from "./watch-loads.js";

const { Session } = await import("typedset");
const { LinearRegression, loadModel, VectorAssembler } = await import("typedset/ml");
await import("typedset/effect");
const imported = loaded();

const { z } = await import("zod");
const model = await loadModel(process.argv[2], {
  input: z.object({ area: z.number(), rooms: z.number() }),
  output: z.object({ prediction: z.number() }),
});
const { prediction } = model.predict({ area: 40, rooms: 1 });
const scored = loaded();

const session = await Session.open({ remote: false });
const rows = session.range(4).select((c) => ({ x: c.id.mod(2), label: c.id }));
const points = new VectorAssembler({ inputCols: ["x"], outputCol: "features" }).transform(rows);
const line = await new LinearRegression().fit(points);
const classes = [rows, rows.toDF(), line].map(({ constructor }) => constructor.name);
await session.stop();

console.log(JSON.stringify({ imported, prediction, scored, classes, fitted: loaded() }));
