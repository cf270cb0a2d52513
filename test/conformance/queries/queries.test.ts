import { readFileSync } from "node:fs";
import { type DataFrame, f } from "typedset";
import { afterAll, describe, expect, test } from "vitest";
import { EngineSession } from "../../../src/engine/api/engine-session.js";
import { sparkTypeName } from "../../../src/engine/types/type-name.js";
import { toType, toValue } from "../expressions/tables.js";
import { failureOf, mainClass } from "../outcomes.js";
import { loadCases, type Tables } from "./query-case.js";

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

const session = await EngineSession.open();
afterAll(() => session.stop());

const tables = Object.fromEntries(
  Object.entries(read("tables.json")).map(([name, { columns, rows }]) => {
    const fields = Object.entries(columns).map(([name, type]) => ({
      name,
      type: toType(type),
      nullable: true,
    }));
    const values = fields.map(({ type }, i) => rows.map((row) => toValue(row[i], type)));
    const table = session.frameOf({ kind: "local", inputs: [], fields, columns: values });
    table.createOrReplaceTempView(name);
    return [name, table];
  }),
) as Tables;

/** A result as the recorder gives it: names and types, and each cell cast to a string. */
async function answerOf(frame: DataFrame) {
  const fields = await frame.schema();
  const names = fields.map((_, i) => `c${i}`);
  const renamed = session.frameOf({ kind: "aliased", inputs: [frame["~frame"].plan], names });
  const cells = renamed.select(...names.map((name) => f.col(name).cast("string")));
  const rows = (await cells.collect()).map((row) => row.values);
  fields.forEach(({ name, nullable }, i) => {
    if (!nullable)
      expect(
        rows.map((row) => row[i]),
        `${name} is declared not null`,
      ).not.toContain(null);
  });
  const typeOf = (type) =>
    sparkTypeName(type)
      .toLowerCase()
      .replaceAll(/(?<=[:,]) |`/g, "");
  return { columns: fields.map(({ name, type }) => `${name}: ${typeOf(type)}`), rows };
}

const comparable = (answer, ordered = false) =>
  "error" in answer
    ? mainClass(answer)
    : {
        ...answer,
        rows: ordered ? answer.rows : answer.rows.map((row) => JSON.stringify(row)).sort(),
      };

describe.each(await loadCases())("$name", ({ name, cases }) => {
  const answers = read(`answers/${name}.json`);
  for (const [title, { api, ordered, differs }] of Object.entries(cases)) {
    const check = (build: () => DataFrame) => async () => {
      const ours = comparable(await (async () => answerOf(build()))().catch(failureOf), ordered);
      const sparks = comparable(answers[title], ordered);
      if (differs === undefined) expect(ours).toEqual(sparks);
      else expect(ours, `no longer true: ${differs}`).not.toEqual(sparks);
    };
    if (api)
      test(
        title,
        check(() => api(tables)),
      );
  }
});
