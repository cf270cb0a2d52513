import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeColumns } from "../../../src/engine/batches/decode.js";
import { encodeBatches } from "../../../src/engine/batches/encode.js";
import { SchemaError } from "../../../src/engine/errors/errors.js";
import { arrayOf, decimalOf, mapOf, structOf, types } from "../../../src/engine/types/data-type.js";
import { DenseVector, SparseVector } from "../../../src/engine/types/vector.js";
import { anyTable } from "./arbitrary-table.js";
import { expectArrow } from "./expect-arrow.js";

const column = (type, nullable = true) => [{ name: "x", type, nullable }];
const roundTrip = (type, values) =>
  [...encodeBatches(column(type), [values])].flatMap((b) => decodeColumns(b, column(type))[0]);

function refusal(fields, values, firstRow = 0) {
  try {
    Array.from(encodeBatches(fields, [values], firstRow));
  } catch (error) {
    expect(error).toBeInstanceOf(SchemaError);
    return error;
  }
  throw new Error("The values were accepted.");
}

describe("encodeBatches", () => {
  test("gives what apache-arrow's getters read back", () => {
    fc.assert(
      fc.property(anyTable, ({ fields, columns }) => {
        const [batch] = encodeBatches(fields, columns);
        fields.forEach(({ type }, i) => expectArrow(batch.getChildAt(i), type, columns[i]));
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test.each([
    [types.null, 0],
    [types.boolean, 1],
    [types.byte, 128],
    [types.short, -32_769],
    [types.integer, 1.5],
    [types.integer, 2 ** 31],
    [types.integer, "1"],
    [types.long, 2 ** 53],
    [types.long, NaN],
    [types.bigint, 2n ** 63n],
    [types.float, 1e39],
    [types.double, 1n],
    [types.string, "a\ud800"],
    [types.string, "\udc00a"],
    [types.string, 1],
    [types.binary, [1]],
    [types.date, new Date(1)],
    [types.date, new Date(NaN)],
    [types.timestamp, new Date(NaN)],
    [types.timestampNtz, "2020-01-01"],
    [types.dayTimeInterval, 1n],
    [types.yearMonthInterval, 1],
    [decimalOf(4, 2), "1.234"],
    [decimalOf(4, 2), "100"],
    [decimalOf(4, 2), "."],
    [decimalOf(4, 2), 1.5],
    [arrayOf(types.string, true), "ab"],
    [structOf(column(types.string)), []],
    [mapOf(types.string, types.string, true), {}],
    [mapOf(types.date, types.null, true), new Map([0, 0].map((t) => [new Date(t), null]))],
    [{ kind: "vector" }, [1]],
    [{ kind: "vector", size: 2 }, new DenseVector(new Float64Array(3))],
    [{ kind: "vector" }, new SparseVector(2, Int32Array.of(2), Float64Array.of(1))],
  ])("refuses, as %j, the value %o", (type, value) => {
    expect(refusal(column(type), [null, value], 10)).toMatchObject({ column: "x", row: 11, value });
  });

  test("writes text as TextEncoder does, at each end of each width", () => {
    const points = [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xffff, 0x10000, 0x10ffff];
    const short = [...points.map((point) => String.fromCodePoint(point, 0x61, point)), "", null];
    for (const texts of [short, ["é", "ÿ"], [...short, "a".repeat(2 ** 24)]]) {
      const [batch] = encodeBatches(column(types.string), [texts]);
      const { values, valueOffsets } = batch.data.children[0];
      texts.forEach((text, i) => {
        const bytes = values.subarray(valueOffsets[i], valueOffsets[i + 1]);
        expect(Buffer.compare(bytes, new TextEncoder().encode(text ?? ""))).toBe(0);
      });
    }
  });

  test("refuses a surrogate pair that two rows share", () => {
    expect(refusal(column(types.string), ["é", "a\ud83d", null, "\ude00"]).row).toBe(1);
  });

  test("writes each time as its exact microseconds", () => {
    const edges = [0, 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 44 + 1, 8.64e15 - 1, 8.64e15];
    const times = [...edges, ...edges.map((millis) => -millis)];
    const [batch] = encodeBatches(column(types.timestamp), [times.map((t) => new Date(t))]);
    expect([...batch.data.children[0].values]).toEqual(times.map((t) => BigInt(t) * 1000n));
  });

  test("counts undefined and holes as null", () => {
    expect(roundTrip(types.string, [undefined, "a"])).toEqual([null, "a"]);
    expect(roundTrip(arrayOf(types.long, true), [new Array(2)])).toStrictEqual([[null, null]]);
    expect(refusal(column(types.long, false), [1, undefined])).toMatchObject({ row: 1 });
  });

  test("says where in a nested value the misfit is", () => {
    const tags = mapOf(types.string, arrayOf(types.integer, false), true);
    const type = arrayOf(structOf([{ name: "tags", type: tags, nullable: false }]), true);
    const item = (list) => ({ tags: new Map([["k", list]]) });
    expect(refusal(column(type), [[item([1])], [], [null, item([1, null])]]).message).toBe(
      'Column "x" at [1].tags.get("k")[1], row 2: expected a value, since it is not nullable, but found null.',
    );
  });

  test("does not take what every object inherits for a field", () => {
    const type = structOf([{ name: "constructor", type: types.string, nullable: true }]);
    expect(roundTrip(type, [{}])).toEqual([{ constructor: null }]);
  });

  test("brings decimals to their scale", () => {
    const texts = ["-.5", "007", "+1.2300", "-0"];
    expect(roundTrip(decimalOf(4, 2), texts)).toEqual(["-0.50", "7.00", "1.23", "0.00"]);
  });

  test("is lazy, and counts rows across batches", () => {
    const values = [...new Array(20_000).fill(1), "bad"];
    const [first] = encodeBatches(column(types.long), [values]);
    expect(first.numRows).toBeLessThan(20_000);
    expect(refusal(column(types.long), values).row).toBe(20_000);
  });
});
