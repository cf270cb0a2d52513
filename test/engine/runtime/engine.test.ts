import { inspect } from "node:util";
import { expect, test, vi } from "vitest";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();
const failureOf = (action: Promise<unknown>) => action.then(String, (error: unknown) => error);

test("a logged error shows its class, its message and the call that ran the action", async () => {
  const runTheJob = () => session.range(1).toDF().select("idd").collect();
  const logged = inspect(await failureOf(runTheJob()));
  expect(logged).toMatch(/^AnalysisError: There is no column "idd". Did you mean "id"\?\n +at /);
  expect(logged).toContain("at runTheJob");
  expect(logged).not.toContain("Fiber");
});

test("an error from inside a user's function keeps its own stack", async () => {
  const rows = session.range(1).toDF().rdd;
  const misspell = (row: { get(name: string): unknown }) => row.get("idd");
  expect(inspect(await failureOf(rows.map(misspell).collect()))).toContain("at misspell");
});

test("a logged table shows its columns, where they are known", () => {
  const table = session.range(1).withColumn("half", (c) => c.id.div(2));
  expect(inspect(table)).toBe("Dataset[id: long, half: double]");
  expect(inspect(session.read.csv("unread.csv"))).toBe("DataFrame[...]");
  expect(inspect(table.toDF().select("idd"))).toContain('There is no column "idd"');
});

test("an abort reaches an Rdd that never waits for the engine", async () => {
  const abort = new AbortController();
  setImmediate(() => abort.abort("enough"));
  const items = session.parallelize(new Array<number>(100_000).fill(0));
  expect(await failureOf(items.count({ signal: abort.signal }))).toBe("enough");
});

test("a mistake in a plan does not wait for many rows to load", async () => {
  const load = vi.spyOn(session.range(1)["~frame"].engine.backend, "load");
  const table = session.createDataFrame(Array.from({ length: 5000 }, (_, id) => ({ id })));
  await expect(table.select("idd").collect()).rejects.toThrow('There is no column "idd"');
  expect(load).not.toHaveBeenCalled();
  expect([await table.count(), load.mock.calls.length]).toEqual([5000, 1]);
});
