import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { SHAPE } from "../../../src/engine/files/csv/cell-shape.js";
import { surveyCsv } from "../../../src/engine/files/csv/csv-layout.js";
import { csvSettings } from "../../../src/engine/files/csv/csv-options.js";
import { surveyStretchKernel } from "../../../src/engine/files/csv/survey-stretch.js";
import { types } from "../../../src/engine/types/data-type.js";

const folder = mkdtempSync(join(tmpdir(), "typedset-"));
afterAll(() => rmSync(folder, { recursive: true }));

const wanted = [{ name: "n", type: types.long, nullable: false }];
const ROWS = 3000;
const filler = (count: number): string => `12,${"x".repeat(60)},7\n`.repeat(count);

/** What a survey finds in stretches, once that is seen to be what one walk finds. */
async function surveyed(...pieces: (string | Buffer)[]) {
  const path = join(folder, "rows.csv");
  writeFileSync(path, Buffer.concat(["n,note,k\n", ...pieces].map((piece) => Buffer.from(piece))));
  let isShared = false;
  const surveyors = {
    count: 1,
    leastBytes: 0,
    run(stretches) {
      const notes = stretches.map(surveyStretchKernel.run);
      isShared = notes.every(Boolean);
      return Promise.resolve(notes);
    },
  };
  const [file, { signal }] = [{ name: path, path, version: "" }, new AbortController()];
  const survey = (threads?) =>
    surveyCsv(file, csvSettings({}), wanted, '"', signal, threads).then(
      // It is only a bound, which depends on the size of a chunk.
      (layout) => ({ ...layout, longestRow: 0 }),
      ({ line, message }) => ({ line, message }),
    );
  const found = await survey(surveyors);
  expect(found).toEqual(await survey());
  return { ...found, isShared };
}

it.each([
  ["1,a,2\n", { shapes: [SHAPE.whole, SHAPE.other, SHAPE.whole], padding: false, lineEnds: 1 }],
  ["1.5,a,2\n", { shapes: [SHAPE.other, SHAPE.other, SHAPE.whole] }],
  ["1,a,2\r\n", { lineEnds: 5 }],
  ["\n", { emptyLines: true }],
  ["1, a,2\n", { padding: true }],
  ['1,5" nail,2\n', { trickyQuotes: true }],
  ['1,"",2\n', { quotedEmptyCells: true }],
  ["1,a\\b,2\n", { backslashes: true }],
  ["1,a\u00a0b,2\n", { abnormalText: true }],
  ["1,1_0,2\n", { falseNumbers: true }],
  ["1,+-5,2\n", { falseNumbers: true }],
])("finds a late %j in its stretch", async (row, found) => {
  const all = await surveyed(filler(ROWS), row, filler(200), "3,no line end,4");
  expect(all).toMatchObject({ ...found, isShared: true });
});

it.each([
  ["1,2\n"],
  ["1,a,2,3\n"],
  ['1,"a"b,2\n'],
  ['1,"a,2\n'],
  [Buffer.from("1,\xff,2\n", "latin1")],
])("leaves a malformed row to the walk, which knows its line (%#)", async (row) => {
  const found = await surveyed(filler(ROWS), row, filler(200));
  expect(found).toMatchObject({ line: ROWS + 2, isShared: false });
});

it("leaves a row of bare separators to the walk", async () => {
  const found = await surveyed(filler(ROWS), ",,\n", filler(200));
  expect(found).toMatchObject({ oddNullRows: true, isShared: false });
});

it("takes no lines inside quotes for rows", async () => {
  const found = await surveyed(filler(ROWS), `1,"\n${"1.5,a,2\n".repeat(9000)}",2\n`, filler(9));
  const shapes = [SHAPE.whole, SHAPE.other, SHAPE.whole];
  expect(found).toMatchObject({ shapes, trickyQuotes: true, isShared: false });
});

it("reads on where a quoted line break ends a chunk of a stretch", async () => {
  // The first walk takes 128 KiB, and each of the 8 stretches then has more than a chunk of 256.
  const long = `1,"${"a line\n".repeat(6000)}",2\n`;
  const found = await surveyed(filler(5700), long, filler(38_000));
  expect(found).toMatchObject({ trickyQuotes: true, isShared: true });
});
