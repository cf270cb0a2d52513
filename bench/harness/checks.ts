import assert from "node:assert/strict";
import type { Check } from "./suite.js";

/** Sums of doubles differ in their last digits with the order of their terms. */
const ROUNDING = 1e-9;

function assertClose(ours: unknown, theirs: unknown, place: string): void {
  if (Array.isArray(ours) && Array.isArray(theirs)) {
    assert.equal(ours.length, theirs.length, `${place} has two lengths`);
    ours.forEach((each, i) => assertClose(each, theirs[i], `${place}[${i}]`));
  } else if (typeof ours === "number" && typeof theirs === "number") {
    const isWhole = Number.isInteger(ours) && Number.isInteger(theirs);
    const allowed = isWhole ? 0 : ROUNDING * Math.abs(theirs);
    assert.ok(Math.abs(ours - theirs) <= allowed, `${place} is ${ours}, the peer's ${theirs}`);
  } else {
    const shown = `${JSON.stringify(ours)}, the peer's ${JSON.stringify(theirs)}`;
    assert.deepEqual(ours, theirs, `${place} is ${shown}`);
  }
}

/** The same values in the same order, in arrays of any depth. An empty answer proves nothing. */
export const sameAnswer: Check = (ours, theirs) => {
  assert.ok([ours ?? []].flat().length > 0, "The answer is empty");
  assertClose(ours, theirs, "The answer");
  return "same";
};

export const sortedRows = (rows: unknown): unknown[] =>
  (rows as unknown[])
    .map((row) => ({ row, text: JSON.stringify(row) }))
    .sort((a, b) => (a.text < b.text ? -1 : 1))
    .map(({ row }) => row);

/** The same rows, in any order. */
export const sameRows: Check = (ours, theirs) => sameAnswer(sortedRows(ours), sortedRows(theirs));

/** A model's loss on held-out rows, which may be 2% above the peer's. */
export const equalQuality: Check = (ours, theirs) => {
  assert.ok(typeof ours === "number" && typeof theirs === "number", "A loss is no number");
  const shown = `${ours.toPrecision(4)} to ${theirs.toPrecision(4)}`;
  assert.ok(ours <= 1.02 * theirs, `The loss is worse than the peer's: ${shown}`);
  return shown;
};
