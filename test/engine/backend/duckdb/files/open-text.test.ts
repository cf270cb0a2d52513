import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure, reading } from "./reading.js";

const { read, write } = reading();

const lines = async (text) => (await read().text(write(text)).collect()).map((row) => row.value);

describe("a text file", () => {
  it("is split as Spark splits it", async () => {
    expect(await lines('\uFEFFa\r\n\n\rb\0"\n\n')).toEqual(["a", "", "", 'b\0"', ""]);
  });

  it("may be empty, or hold only empty lines", async () => {
    expect(await lines("")).toEqual([]);
    expect(await lines("\n\n")).toEqual(["", ""]);
    expect(await lines("\uFEFF\n")).toEqual([""]);
  });

  it("keeps every character", async () => {
    const line = fc.string({ unit: fc.constantFrom(...'a é😀,"\\#\0\t\x1f'), maxLength: 3 });
    const lineEnd = fc.constantFrom("\n", "\n", "\r\n", "\r");
    const property = fc.asyncProperty(fc.array(line), lineEnd, async (expected, end) => {
      expect(await lines(expected.map((text) => text + end).join(""))).toEqual(expected);
    });
    await fc.assert(property, { seed: 7, numRuns: 50 });
  });

  it.each(["\n", "\r\n", "\r"])("keeps the order of many lines that end with %j", async (end) => {
    const expected = Array.from({ length: 200_000 }, (_, i) => (i % 3 ? `é "${i}` : ""));
    expected.push("x".repeat(3_000_000));
    const found = await lines(expected.join(end));
    expect(found.length).toBe(expected.length);
    expect(found.findIndex((text, i) => text !== expected[i])).toBe(-1);
  });

  it("is refused when it is not UTF-8", async () => {
    const error = await failure(lines(Buffer.from("a\n\ncaf\xe9\n", "latin1")));
    expect(error).toMatchObject({ _tag: "SchemaError", line: 3 });
  });
});
