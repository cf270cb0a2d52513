import { t } from "typedset";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { BATCH_ROWS } from "../../../src/engine/batches/encode-column.js";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

const Reading = z.object({
  id: z.int(),
  level: z.float32().max(100),
  name: z.string().nullable(),
  at: z.date(),
  day: t.date(),
  place: z.object({ x: z.number().nullable() }),
});

const readings = (length) =>
  Array.from({ length }, (_, i) => ({
    id: i,
    level: i % 7,
    name: i % 5 === 0 ? null : `reading é ${i}`,
    at: new Date(i * 1001 - 5000),
    day: new Date(i * 86_400_000),
    place: { x: i / 2 },
  }));

describe("rows from memory that fill blocks", () => {
  test.each([BATCH_ROWS, BATCH_ROWS + 3])("%i come back as each was when given", async (length) => {
    const rows = readings(length);
    function* reused() {
      const row = { at: new Date(0), place: {} };
      for (const { at, place, ...others } of rows) {
        row.at.setTime(at.getTime());
        row.place.x = place.x;
        yield Object.assign(row, others);
      }
    }
    const found = await session.createDataset(Reading, reused()).collect();
    expect(JSON.stringify(found)).toBe(JSON.stringify(rows));
  });

  test.each([
    ["id", 1.5],
    ["at", new Date(NaN)],
    ["day", new Date(1)],
    ["place", new Date(0)],
  ])("a query refuses %s of %o, and names its row", async (column, value) => {
    const rows = readings(2 * BATCH_ROWS + 1);
    const row = BATCH_ROWS + 9;
    rows[row][column] = value;
    const table = session.createDataset(Reading, rows);
    await expect(table.collect()).rejects.toMatchObject({ column, row, value });
  });

  test.each([BATCH_ROWS + 9, 2 * BATCH_ROWS])("a failed check names row %i", async (row) => {
    const rows = readings(2 * BATCH_ROWS + 1);
    rows[row].level = 100.1;
    const table = session.createDataset(Reading, rows);
    await expect(table.collect()).rejects.toMatchObject({ column: "level", row });
  });

  test("what is no object is refused at once, with its row", () => {
    const rows = [...readings(BATCH_ROWS + 1), 7];
    expect(() => session.createDataset(Reading, rows)).toThrow(`Row ${BATCH_ROWS + 1} is not`);
  });
});

test.each([true, false])("names are data, where code may be generated: %s", async (isAllowed) => {
  const names = ['"]; throw 1; //', "${a}\u2028\\", "constructor"];
  const schema = z.object(Object.fromEntries(names.map((name) => [name, z.int().nullable()])));
  const refuse = vi.fn(function () {
    throw new EvalError("Code generation from strings disallowed");
  });
  if (!isAllowed) vi.stubGlobal("Function", refuse);
  const table = session.createDataset(schema, [{ [names[0]]: 1, [names[1]]: 2 }]);
  vi.unstubAllGlobals();
  expect(refuse.mock.calls.length > 0).toBe(!isAllowed);
  expect((await table.collect()).map(Object.values)).toEqual([[1, 2, null]]);
});
