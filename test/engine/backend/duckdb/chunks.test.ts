import { RecordBatch } from "apache-arrow";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeColumns } from "../../../../src/engine/batches/decode.js";
import { encodeBatches } from "../../../../src/engine/batches/encode.js";
import {
  arrayOf,
  decimalOf,
  mapOf,
  structOf,
  types,
} from "../../../../src/engine/types/data-type.js";
import { anyTable, cellsOf, leafTypes } from "../../batches/arbitrary-table.js";
import { expectArrow } from "../../batches/expect-arrow.js";
import { columnsOf, query, scan, withBackend } from "./with-backend.js";

const load = (backend, fields, columns) =>
  backend.load(fields, Stream.fromIterable(encodeBatches(fields, columns)));

describe("values through DuckDB", () => {
  test("every type comes back as it went in, also from a sliced batch", () =>
    withBackend(function* (backend) {
      for (const { fields, columns } of fc.sample(anyTable, { seed: 3, numRuns: 80 })) {
        const [whole] = encodeBatches(fields, columns);
        const start = whole.numRows >> 1;
        const slice = new RecordBatch(whole.schema, whole.data.slice(start, whole.numRows - start));
        const table = yield* backend.load(fields, Stream.make(whole, slice));
        const expected = columns.map((column) => [...column, ...column.slice(start)]);
        const [batch] = yield* Stream.runCollect(backend.run(scan(table), "whole"));
        expect(decodeColumns(batch, fields)).toStrictEqual(expected);
        fields.forEach(({ type }, i) => expectArrow(batch.getChildAt(i), type, expected[i]));

        const reversed = { fields, sql: `${scan(table).sql} ORDER BY rowid DESC` };
        expect(yield* columnsOf(backend, reversed, "paced")).toStrictEqual(
          expected.map((column) => column.toReversed()),
        );
      }
    }));

  test("so do columns, and lists, that are longer than a chunk", () =>
    withBackend(function* (backend) {
      const inner = structOf(leafTypes.map((type, i) => ({ name: `f${i}`, type, nullable: true })));
      const pool = fc.sample(cellsOf({ type: inner, nullable: true }), { seed: 4, numRuns: 37 });
      const records = Array.from({ length: 2100 }, (_, i) => pool[i % pool.length]);
      const { fields } = query("", inner, arrayOf(inner, true));
      const columns = [records, records.map((_, i) => (i === 5 ? records : null))];
      const table = yield* load(backend, fields, columns);
      expect(yield* columnsOf(backend, scan(yield* backend.store(scan(table))))).toEqual(columns);
    }));

  test("DuckDB sees the values that were meant", () =>
    withBackend(function* (backend) {
      const cases = [
        [decimalOf(4, 2), "-1.50", "-1.5"],
        [decimalOf(30, 0), "-100000000000000000000", "-100000000000000000000"],
        [types.string, "short é", "'short é'"],
        [types.string, "longer than twelve 😀", "'longer than twelve 😀'"],
        [types.date, new Date("1969-12-31"), "DATE '1969-12-31'"],
        [types.timestamp, new Date("2020-01-02T03:04:05.678Z"), "'2020-01-02 03:04:05.678+00'"],
        [mapOf(types.string, types.long, true), new Map([["a", -1]]), "MAP {'a': -1}"],
      ];
      for (const [type, value, literal] of cases) {
        const table = yield* load(backend, query("", type).fields, [[value]]);
        const sql = `SELECT ${table.columns[0]} = ${literal} FROM ${table.from}`;
        expect(yield* columnsOf(backend, query(sql, types.boolean))).toEqual([[true]]);
      }
    }));

  test("strings of each length, short among long, are the ones that DuckDB makes", () =>
    withBackend(function* (backend) {
      const letters = "abcdéfghijklmnopqrstuvwxyz";
      const made = `if(i % 11 = 0, NULL, left('${letters}', i * i % 29))`;
      const texts = Array.from({ length: 2100 }, (_, i) =>
        i % 11 === 0 ? null : letters.slice(0, (i * i) % 29),
      );
      const all = query(`SELECT ${made} FROM range(2100) t(i)`, types.string);
      for (const delivery of ["whole", "paced"]) {
        expect(yield* columnsOf(backend, all, delivery)).toEqual([texts]);
      }
      const { from, columns } = yield* load(backend, all.fields, [texts]);
      const same = `SELECT count(*) FROM (SELECT rowid AS i, ${columns[0]} AS s FROM ${from})
        WHERE s IS NOT DISTINCT FROM ${made}`;
      expect(yield* columnsOf(backend, query(same, types.long))).toEqual([[2100]]);
    }));

  test("a long string that is not UTF-8 is refused", () =>
    withBackend(function* (backend) {
      const { fields } = query("", types.string);
      const [batch] = encodeBatches(fields, [["short", "longer than twelve bytes"]]);
      batch.data.children[0].values[20] = 0xff;
      const error = yield* Effect.flip(backend.load(fields, Stream.make(batch)));
      expect(error.message).toContain("not UTF-8");
    }));

  test.each(["whole", "paced"])("lists that share elements are read %s", (delivery) =>
    withBackend(function* (backend) {
      const long = "a string of some length";
      const sql = `SELECT ['${long}', NULL], ([[1, 2], [3], NULL])[3 - i % 3] FROM range(4) t(i)`;
      const lists = query(sql, arrayOf(types.string, true), arrayOf(types.integer, true));
      expect(yield* columnsOf(backend, lists, delivery)).toEqual([
        new Array(4).fill([long, null]),
        [null, [3], [1, 2], null],
      ]);
    }),
  );

  test.each([
    ["SELECT 1.5::DOUBLE", types.long],
    ["SELECT 1.5::DECIMAL(4,1)", decimalOf(4, 2)],
    ["SELECT [1]", arrayOf(types.string, true)],
    ["SELECT 1, 2", types.integer],
  ])("%s is not misread as %j", (sql, type) =>
    withBackend(function* (backend) {
      for (const delivery of ["whole", "paced"]) {
        const error = yield* Effect.flip(columnsOf(backend, query(sql, type), delivery));
        expect(error.errorClass).toBe("INTERNAL_ERROR");
      }
    }),
  );

  test("a table without columns keeps its rows", () =>
    withBackend(function* (backend) {
      const table = yield* backend.load([], backend.run(query("SELECT 1 FROM range(3)"), "whole"));
      const count = query(`SELECT count(*) FROM ${table.from}`, types.long);
      expect(yield* columnsOf(backend, count)).toEqual([[3]]);
    }));
});
