import { util, Vector } from "apache-arrow";
import { expect } from "vitest";
import { vectorLayout } from "../../../src/engine/types/data-type.js";

/** Holds an Arrow array to JavaScript values, reading it only with apache-arrow's own getters. */
export function expectArrow(data, type, values) {
  const vector = data instanceof Vector ? data : new Vector([data]);
  expect(vector.length).toBe(values.length);
  values.forEach((value, i) => expectCell(vector, i, type, value));
}

function expectCell(vector, i, type, value) {
  if (value === null) return expect(vector.get(i)).toBeNull();
  expect(vector.isValid(i)).toBe(true);
  switch (type.kind) {
    case "long":
      return expect(vector.get(i)).toBe(BigInt(value));
    case "string":
      // The getter drops a leading byte order mark.
      return expect(vector.get(i)).toBe(value.replace(/^\ufeff/, ""));
    case "date":
      return expect(vector.get(i)).toBe(value.getTime());
    case "timestamp":
    case "timestampNtz":
      return expect(vector.toArray()[i]).toBe(BigInt(value.getTime()) * 1000n);
    case "dayTimeInterval":
      return expect(vector.get(i)).toBe(value.microseconds);
    case "yearMonthInterval":
      return expect(vector.get(i)[0] * 12 + vector.get(i)[1]).toBe(value.months);
    case "decimal":
      return expect(BigInt(util.bigNumToString(vector.get(i)))).toBe(
        BigInt(value.replace(".", "")),
      );
    case "array":
      return expectArrow(vector.get(i), type.element, value);
    case "map": {
      const [{ valueOffsets, children }] = vector.data;
      const entries = new Vector(children).slice(valueOffsets[i], valueOffsets[i + 1]);
      if (value.size === 0) return expect(entries.length).toBe(0);
      expectArrow(entries.getChildAt(0), type.key, [...value.keys()]);
      return expectArrow(entries.getChildAt(1), type.value, [...value.values()]);
    }
    case "struct":
      return type.fields.forEach((field, k) =>
        expectCell(vector.getChildAt(k), i, field.type, value[field.name]),
      );
    case "vector": {
      const layout =
        value.kind === "dense"
          ? { type: 1, size: null, indices: null }
          : { type: 0, size: value.size, indices: [...value.indices] };
      return expectCell(vector, i, vectorLayout, { ...layout, values: [...value.values] });
    }
    default:
      return expect(vector.get(i)).toEqual(value);
  }
}
