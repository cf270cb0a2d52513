import { f } from "typedset";
import { expect, test } from "vitest";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();
const rows = session.range(3);
const raised = (text: string) => ({
  _tag: "ExecutionError",
  errorClass: "USER_RAISED_EXCEPTION",
  message: expect.stringContaining(text),
});

test("a raised message stays text, even if it reads like one of the engine's", async () => {
  const message = "[SCHEMA_VIOLATION] 0:it's";
  const failing = rows.select(() => ({ x: f.raiseError(message) }));
  await expect(failing.collect()).rejects.toMatchObject(raised(message));
});

test("an error is raised only for the rows that reach it", async () => {
  const checked = (limit: number) =>
    rows.select((c) => ({ id: f.coalesce(f.nullif(c.id, limit), f.raiseError("too high")) }));
  expect(await checked(3).collect()).toEqual([{ id: 0 }, { id: 1 }, { id: 2 }]);
  await expect(checked(2).collect()).rejects.toMatchObject(raised("too high"));
});

test("an assertion in a filter checks every row", async () => {
  const checked = rows.filter((c) => f.assertTrue(c.id.lt(2), "too high").isNull());
  await expect(checked.count()).rejects.toMatchObject(raised("too high"));
});
