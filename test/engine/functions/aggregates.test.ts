import { expect, test } from "vitest";
import { UntypedColumn } from "../../../src/engine/api/column.js";
import { allFunctions } from "../../../src/engine/functions/catalogue.js";
import { parseExpression } from "../../../src/engine/parser/parse.js";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile({ threads: 1 });
const expr = (sql: string) => new UntypedColumn(parseExpression(sql));
const numbers = session.createDataFrame(
  [null, 4, 9, null, 9, 1, 16, 30].map((x, id) => ({ id, x, y: id === 2 ? null : id * id })),
);

/** Arguments for the aggregates that do not take one number. */
const given = {
  "x, y": /^(corr|covar_.*|regr_.*|m.._by)$/,
  "x > 3": /^(count_if|bool_.*)$/,
  "x, array(0.3, 1)": /^percentile(_approx)?$/,
  "x, true": /^(mode|first|last|any_value)$/,
};

const calls = allFunctions
  .filter(({ kind, internal }) => kind === "aggregate" && internal !== true)
  .filter(({ name }) => !/^(grouping.*|collect_set)$/.test(name))
  .map(({ name }) =>
    name === "percentile_disc"
      ? `${name}(0.3) WITHIN GROUP (ORDER BY x)`
      : `${name}(${Object.keys(given).find((args) => given[args].test(name)) ?? "x"})`,
  );

async function results(frame, clauses = "") {
  const rows = await frame.select(...calls.map((call) => expr(`${call} ${clauses}`))).collect();
  const comparable = (value) => (typeof value === "number" ? value.toFixed(9) : value);
  return rows.map((row) =>
    Object.fromEntries(calls.map((call, i) => [call, comparable(row.get(i))])),
  );
}

const kept = "id != 5";
const resultsWhere = async (condition: string) =>
  (await results(numbers.filter(expr(condition))))[0];

test("every aggregate with FILTER is the aggregate of the rows that pass", async () => {
  expect(await results(numbers, `FILTER (WHERE ${kept})`)).toEqual([await resultsWhere(kept)]);
});

test.for([kept, "true"])(
  "every aggregate over a window is that of the frame's rows where %s",
  async (condition) => {
    const frame = "ORDER BY id ROWS BETWEEN 4 PRECEDING AND 1 PRECEDING";
    const filter = condition === kept ? `FILTER (WHERE ${kept})` : "";
    const windowed = await results(numbers, `${filter} OVER (${frame})`);
    for (const id of [0, 1, 4, 7]) {
      expect(windowed[id]).toEqual(
        await resultsWhere(`${condition} AND id BETWEEN ${id - 4} AND ${id - 1}`),
      );
    }
  },
);

test.for([
  "corr(DISTINCT x, y)",
  "percentile(x, 0.5, id)",
  "try_add(DATE '2024-01-01', 1)",
  "listagg(CAST('x' AS BINARY))",
])("%s is refused, and not answered otherwise", async (call) => {
  await expect(numbers.select(expr(call)).collect()).rejects.toMatchObject({
    _tag: "UnsupportedError",
  });
});
