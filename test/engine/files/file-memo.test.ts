import * as Effect from "effect/Effect";
import { describe, expect, it } from "vitest";
import { FileMemo } from "../../../src/engine/files/file-memo.js";

/** Gives a function that tells the number of the pass whose finding it got. */
function countedMemo() {
  const memo = new FileMemo();
  let passes = 0;
  const pass = Effect.sync(() => ++passes);
  return (version, settings = null) =>
    Effect.runSync(memo.remember({ name: "f", path: "f", version }, settings, pass));
}

describe("a file memo", () => {
  it("passes again only for another version or other settings", () => {
    const ask = countedMemo();
    expect([ask("1"), ask("1"), ask("2"), ask("1", ";"), ask("1")]).toEqual([1, 1, 2, 3, 1]);
  });

  it("forgets what has gone unused the longest", () => {
    const ask = countedMemo();
    const [idle, busy] = [ask("idle"), ask("busy")];
    for (let i = 0; i < 1000; i++) {
      ask(String(i));
      expect(ask("busy")).toBe(busy);
    }
    expect(ask("idle")).not.toBe(idle);
  });
});
