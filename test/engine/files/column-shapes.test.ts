import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, it, vi } from "vitest";
import { SHAPE, shapeOf } from "../../../src/engine/files/csv/cell-shape.js";
import { ColumnShapes } from "../../../src/engine/files/csv/column-shapes.js";
import { CsvCursor } from "../../../src/engine/files/csv/csv-cursor.js";
import { surveyCsv } from "../../../src/engine/files/csv/csv-layout.js";
import { csvSettings } from "../../../src/engine/files/csv/csv-options.js";
import { plainRunFinder } from "../../../src/engine/files/csv/csv-plain-rows.js";
import { decimalOf, types } from "../../../src/engine/types/data-type.js";

const folder = mkdtempSync(join(tmpdir(), "typedset-"));
afterAll(() => rmSync(folder, { recursive: true }));

const wanted = [
  { name: "n", type: decimalOf(38, 30), nullable: true },
  { name: "at", type: types.timestamp, nullable: true },
  { name: "k", type: types.boolean, nullable: true },
];

const SHAPES = [
  ["", 0],
  ["7", SHAPE.whole],
  ["-12345678901234", SHAPE.whole],
  ["1234567890123456", SHAPE.whole | SHAPE.long],
  ["-0.25", SHAPE.whole << 2],
  [`0.${"1".repeat(22)}`, (SHAPE.whole << 22) | SHAPE.long],
  ["2024-01-31", SHAPE.date],
  ["2024-01-31 23:30:00", SHAPE.localTime],
  ["2024-01-31T04:30:00.123456", SHAPE.localTime],
  ["2024-01-31T08:30:00Z", SHAPE.utcTime],
  ["2024-01-31T08:30:00.1Z", SHAPE.utcTime],
  ["2024-01-31 08:30:00+00", SHAPE.utcTime],
  ["2024-01-31 08:30:00.123456-00:00", SHAPE.utcTime],
  ["2024-01-31 08:30:00+01", SHAPE.offsetTime],
  ["2024-01-31T08:30:00.5-15:59", SHAPE.offsetTime],
  ["2024-01-31T08:30:00-00:30", SHAPE.offsetTime],
  ["true", SHAPE.boolean],
  ["FALSE", SHAPE.boolean],
  ...["-", "1.", ".5", "-.5", "1e3", "0x1", "1_0", "+1", "1".repeat(25), "1".repeat(70)]
    .concat("0024-01-31", "2024-01-31x", "2024-01-31Z", "2024-01-31 24:00:00")
    .concat("2024-01-31 08:30:00.", "2024-01-31 08:30:00.1234567", "2024-01-31 08:30:00+16")
    .concat(
      "2024-01-31 08:30:00+01:60",
      "2024-01-31 08:30:00+0100",
      "2024-01-31+01",
      "fals",
      "truer",
    )
    .map((cell) => [cell, SHAPE.other]),
];

/** The shape of a cell in a run of plain rows, first in its row and last. */
function inRun(cell, end = "\n") {
  const [bytes, cursor] = [Buffer.from(`a,b,c${end}${cell},x,${cell}${end}`), new CsvCursor(",")];
  const found = new ColumnShapes(3, wanted);
  cursor.load(bytes, 0);
  cursor.next();
  expect(plainRunFinder(cursor, bytes, 3, found)()).toBe(bytes.length);
  return [found.shapes[0], found.shapes[2]];
}

it.each(SHAPES)("knows the shape of %j", (cell, shape) => {
  expect([shapeOf(cell), ...inRun(cell)]).toEqual([shape, shape, shape]);
});

it("finds the same shape in a run as in one cell, wherever that is damaged", () => {
  const cells = fc.constantFrom(...SHAPES.map(([cell]) => cell));
  const damage = fc.string({ unit: fc.constantFrom(..."02469+-.:/TZeé"), maxLength: 2 });
  const edit = fc.tuple(fc.nat(40), fc.nat(2), damage);
  const spelling = fc.tuple(fc.constantFrom("", '"'), fc.constantFrom("\n", "\r\n"));
  const property = fc.property(cells, edit, spelling, (good, [place, cut, put], [mark, end]) => {
    const at = place % (good.length + 1);
    const cell = (good.slice(0, at) + put + good.slice(at + cut)).trim();
    expect(inRun(cell && mark + cell + mark, end)).toEqual([shapeOf(cell), shapeOf(cell)]);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

it("sees one odd cell among whole numbers, wherever it stands", () => {
  const digits = fc.integer({ min: 0, max: 15 }).map((length) => "7".repeat(length));
  const odd = fc.constantFrom(...SHAPES.map(([cell]) => cell), "7x", "-7", '"7"', "7".repeat(16));
  const tables = fc.constantFrom(1, 2, 5, 17, 40).chain((width) =>
    fc.array(fc.array(digits, { minLength: width, maxLength: width }), {
      minLength: 1,
      maxLength: 6,
    }),
  );
  const end = fc.constantFrom("\n", "\r\n");
  const property = fc.property(tables, odd, fc.nat(), end, (table, cell, place, end) => {
    const width = table[0].length;
    table[place % table.length][place % width] = cell;
    const rows = [Array(width).fill("1"), ...table].map((row) => [...row, "some text"].join(","));
    const [bytes, cursor] = [Buffer.from(rows.join(end) + end), new CsvCursor(",")];
    const found = new ColumnShapes(width + 1, wanted);
    cursor.load(bytes, 0);
    cursor.next();
    found.addRow(cursor);
    expect(found.areWhole).toBe(true);
    expect(plainRunFinder(cursor, bytes, width + 1, found)()).toBe(bytes.length);
    const shape = SHAPE.whole | shapeOf(cell.replaceAll('"', ""));
    const expected = [...Array(width).fill(SHAPE.whole), SHAPE.other];
    expected[place % width] = shape % SHAPE.long === 0 ? shape : SHAPE.other;
    expect(found.shapes).toEqual(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

it("surveys a file the same without WebAssembly", async () => {
  const rows = Array.from(
    { length: 6000 },
    (_, i) => `${i % 9 ? i - 50 : ""},"a, ""${i}""",2024-01-31 08:30:00,${i},${i}`,
  );
  const files = [
    rows.join("\n"),
    rows.join("\r\n"),
    [...rows, '1.25,"",2024-01-31,1_0,x', "", ' 1 ,"a\nb",,,', ...rows.slice(0, 9)].join("\n"),
    [...rows, "1,2", ...rows.slice(0, 9)].join("\n"),
  ].map((text, i) => {
    const path = join(folder, `${i}.csv`);
    writeFileSync(path, `n,note,at,k,m${text.includes("\r") ? "\r\n" : "\n"}${text}`);
    return { name: path, path, version: path };
  });
  const findings = (survey) =>
    Promise.all(
      files.map((file) =>
        survey(file, csvSettings({}), wanted, '"', new AbortController().signal).then(
          // It is only a bound, and a looser one in a run.
          (layout) => ({ ...layout, longestRow: 0 }),
          ({ line, message }) => ({ line, message }),
        ),
      ),
    );
  const fast = await findings(surveyCsv);
  const { whole, other, date, localTime } = SHAPE;
  expect(fast[1].shapes).toEqual([whole, other, localTime, whole, whole]);
  expect(fast[2].shapes).toEqual([whole | (whole << 2), other, date | localTime, other, other]);
  expect(fast[3].line).toBe(6002);

  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  try {
    const search = await import("../../../src/engine/files/csv/csv-plain-rows.js");
    expect(search.plainRunFinder(new CsvCursor(","), Buffer.from("a\n"), 1)).toBeUndefined();
    const slow = await import("../../../src/engine/files/csv/csv-layout.js");
    expect(await findings(slow.surveyCsv)).toEqual(fast);
  } finally {
    vi.unstubAllGlobals();
    // Test files share their modules, and these have given WebAssembly up.
    vi.resetModules();
  }
});
