import { describe, expect, test } from "vitest";
import { toArrowTable } from "../../../src/engine/batches/arrow-type.js";
import { encodeBatches } from "../../../src/engine/batches/encode.js";
import { structOf, types } from "../../../src/engine/types/data-type.js";

const field = (name, type) => ({ name, type, nullable: false });

describe("toArrowTable", () => {
  test("keeps the types of columns that share a name", () => {
    const fields = [field("a", types.integer), field("a", types.string)];
    const table = toArrowTable(fields, encodeBatches(fields, [[1], ["x"]]));
    expect(table.schema.fields.map(String)).toEqual(["a: Int32", "a: Utf8"]);
    expect([table.getChildAt(0).get(0), table.getChildAt(1).get(0)]).toEqual([1, "x"]);
  });

  test("renames at every depth", () => {
    const named = (outer, inner) => [field(outer, structOf([field(inner, types.integer)]))];
    const table = toArrowTable(named("a", "b"), encodeBatches(named("c0", "f0"), [[{ f0: 7 }]]));
    expect(table.get(0).a.b).toBe(7);
  });

  test("has its schema when there are no rows", () => {
    const table = toArrowTable([field("a", types.date)], []);
    expect([table.numRows, String(table.schema.fields[0])]).toEqual([0, "a: Date32<DAY>"]);
  });
});
