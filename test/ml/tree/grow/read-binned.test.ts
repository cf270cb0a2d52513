import { expect, it } from "vitest";
import { runAction } from "../../../../src/engine/runtime/promise-form.js";
import { StageTable } from "../../../../src/ml/stage/stage-table.js";
import { requireIndexable } from "../../../../src/ml/tree/grow/read-binned.js";
import { sessionForFile } from "../../../support/session.js";

const table = StageTable.of((await sessionForFile()).range(1), "Learner");

const check = (rows: number, width: number, stored: number) =>
  runAction(requireIndexable(table, { rows, width, stored }), {});

it("refuses more sparse values or rows than 32 bits can number", async () => {
  await expect(check(2e7, 2 ** 18, 2 ** 31)).rejects.toThrow(
    "Learner: the table has 2,147,483,648 values in sparse vectors, but trees grow from at most 2,147,483,647.",
  );
  await expect(check(2 ** 31, 1, 2 ** 31)).rejects.toThrow("has 2,147,483,648 rows");
  await expect(check(2e7, 2 ** 18, 2 ** 31 - 1)).resolves.toBeUndefined();
  await expect(check(2e7, 500, 1e10)).resolves.toBeUndefined();
});
