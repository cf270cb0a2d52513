import { readFileSync } from "node:fs";
import { RecordBatch, tableFromIPC, tableToIPC } from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arrowSchema, toArrowTable, toBatch } from "../../../src/engine/batches/arrow-type.js";
import { decodeColumns, decodeObjects } from "../../../src/engine/batches/decode.js";
import { encodeBatches } from "../../../src/engine/batches/encode.js";
import { arrayOf, decimalOf, mapOf, structOf, types } from "../../../src/engine/types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../../../src/engine/types/interval.js";
import { anyTable } from "./arbitrary-table.js";

function decodeRaw(type, length, buffers) {
  const fields = [{ name: "x", type, nullable: true }];
  return decodeColumns(toBatch(arrowSchema(fields), length, [{ length, ...buffers }]), fields)[0];
}

describe("decoding", () => {
  test("undoes encoding: whole, sliced, and after IPC", () => {
    fc.assert(
      fc.property(anyTable, fc.nat(), (table, cut) => {
        const fields = table.fields.map((field, i) => ({ ...field, name: `c${i}` }));
        const [batch] = encodeBatches(fields, table.columns);
        expect(decodeColumns(batch, fields)).toStrictEqual(table.columns);

        const start = cut % batch.numRows;
        const slice = new RecordBatch(batch.schema, batch.data.slice(start, batch.numRows - start));
        expect(decodeColumns(slice, fields)).toStrictEqual(
          table.columns.map((c) => c.slice(start)),
        );

        const [sent] = tableFromIPC(tableToIPC(toArrowTable(fields, [batch]))).batches;
        expect(decodeColumns(sent, fields)).toStrictEqual(table.columns);
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  // The file is a response of Spark 4.1's Connect server: a row of these values, then one of nulls.
  test("reads Spark's own batch, whose types are ours", () => {
    const field = (name, type) => ({ name, type, nullable: true });
    const cases = [
      [types.null, null],
      [types.boolean, true],
      [types.byte, 1],
      [decimalOf(2, 1), "-1.5"],
      [types.string, "é😀"],
      [types.binary, Uint8Array.of(0, 255)],
      [types.date, new Date("1969-12-31")],
      [types.timestamp, new Date("2020-01-02T03:04:05.678Z")],
      [types.timestampNtz, new Date("2020-01-02T03:04:05Z")],
      [types.dayTimeInterval, new DayTimeInterval(86_400_000_000n)],
      [types.yearMonthInterval, new YearMonthInterval(14)],
      [arrayOf(types.long, true), [1, null]],
      [mapOf(types.string, types.double, true), new Map([["a", 0.5]])],
      [structOf([field("a", arrayOf(types.string, true))]), { a: ["x"] }],
    ];
    const fields = cases.map(([type]) => field("x", type));
    const [batch] = tableFromIPC(
      readFileSync(new URL("spark-batch.arrows", import.meta.url)),
    ).batches;
    expect(decodeColumns(batch, fields)).toStrictEqual(cases.map(([, value]) => [value, null]));
    const typesOf = (schema) => schema.fields.map(({ type }) => String(type));
    expect(typesOf(arrowSchema(fields))).toEqual(typesOf(batch.schema));
  });

  test("refuses a long past 2^53, unless its slot is null", () => {
    const values = BigInt64Array.of(2n ** 53n - 1n, -(2n ** 53n));
    expect(() => decodeRaw(types.long, 2, { values })).toThrow(/"x".*-9007199254740992.*bigint/);
    const validity = Uint8Array.of(1);
    expect(decodeRaw(types.long, 2, { values, validity })).toEqual([2 ** 53 - 1, null]);
  });

  test("floors microseconds", () => {
    const values = BigInt64Array.of(-1n, 1999n, 253402300799999999n, -62135596799999001n);
    expect(decodeRaw(types.timestamp, 4, { values }).map((date) => date.toISOString())).toEqual([
      "1969-12-31T23:59:59.999Z",
      "1970-01-01T00:00:00.001Z",
      "9999-12-31T23:59:59.999Z",
      "0001-01-01T00:00:00.000Z",
    ]);
  });

  test("refuses a time that no Date holds", () => {
    const [days, micros] = [Int32Array.of(2 ** 31 - 1), BigInt64Array.of(2n ** 63n - 1n)];
    expect(() => decodeRaw(types.date, 1, { values: days })).toThrow(/range of a Date/);
    expect(() => decodeRaw(types.timestamp, 1, { values: micros })).toThrow(/range of a Date/);
  });

  test("keeps malformed UTF-8 from spilling into the next string", () => {
    const buffers = { values: Uint8Array.of(0xc3, 0xa9, 0x61), offsets: Int32Array.of(0, 1, 3) };
    expect(decodeRaw(types.string, 2, buffers)).toEqual(["\ufffd", "\ufffda"]);
  });

  test.each([1, 7, 128, 129])("tells apart %i strings that repeat, also in a slice", (distinct) => {
    // "Aa" and "BB" have one hash, and so do the empty string and "\0".
    const pool = ["Aa", "BB", "", "\0", "A", "大阪", "\ufeffé📦"];
    const texts = Array.from({ length: 4000 }, (_, i) => pool[i % distinct] ?? `${i % distinct}`);
    const buffers = texts.map((text) => Buffer.from(text));
    const offsets = new Int32Array(texts.length + 1);
    buffers.forEach(({ length }, i) => (offsets[i + 1] = offsets[i] + length));
    const values = Buffer.concat(buffers);
    expect(decodeRaw(types.string, 4000, { values, offsets })).toEqual(texts);
    const rest = { values, offsets: offsets.subarray(3) };
    expect(decodeRaw(types.string, 3997, rest)).toEqual(texts.slice(3));
  });

  test("makes any name a plain own key", () => {
    const names = ["__proto__", '"}; throw 1; //', "a\n\u2028\\", "", "constructor"];
    const fields = names.map((name) => ({ name, type: types.string, nullable: false }));
    const [batch] = encodeBatches(
      fields,
      Array.from(names, (name) => [name]),
    );
    const [row] = decodeObjects(batch, fields);
    expect(Object.entries(row)).toEqual(names.map((name) => [name, name]));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });
});
