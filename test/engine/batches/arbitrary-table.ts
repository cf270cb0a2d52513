import fc from "fast-check";
import {
  arrayOf,
  decimalOf,
  mapOf,
  simpleKinds,
  structOf,
  types,
} from "../../../src/engine/types/data-type.js";
import { DayTimeInterval, YearMonthInterval } from "../../../src/engine/types/interval.js";
import { DenseVector, SparseVector } from "../../../src/engine/types/vector.js";

const decimalType = fc
  .integer({ min: 1, max: 38 })
  .chain((precision) => fc.nat(precision).map((scale) => decimalOf(precision, scale)));

export const leafTypes = [
  ...simpleKinds.map((kind) => types[kind]),
  ...[4, 5, 9, 10, 18, 19, 38].map((precision) => decimalOf(precision, 2)),
  { kind: "vector" },
];

const fieldOf = (name, type, nullable) => ({
  name,
  type,
  nullable: nullable || type.kind === "null",
});

function anyType(depth) {
  const leaf = fc.oneof({ arbitrary: fc.constantFrom(...leafTypes), weight: 6 }, decimalType);
  if (depth === 0) return leaf;
  const inner = fc.tuple(anyType(depth - 1), fc.boolean()).map(([t, n]) => fieldOf("", t, n));
  const key = fc.constantFrom(types.string, types.integer, types.bigint);
  return fc.oneof(
    leaf,
    inner.map(({ type, nullable }) => arrayOf(type, nullable)),
    fc.tuple(key, inner).map(([k, { type, nullable }]) => mapOf(k, type, nullable)),
    fc
      .array(inner, { minLength: 1, maxLength: 3 })
      .map((fields) =>
        structOf(fields.map((field, i) => ({ ...field, name: ["a", "A", 'b"'][i] }))),
      ),
  );
}

const signed = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });

function decimalText({ precision, scale }) {
  const unit = 10n ** BigInt(scale);
  return fc
    .tuple(fc.boolean(), fc.bigInt({ min: 0n, max: 10n ** BigInt(precision) - 1n }))
    .map(([negative, n]) => {
      const fraction = scale === 0 ? "" : `.${String(unit + (n % unit)).slice(1)}`;
      return `${negative && n > 0n ? "-" : ""}${n / unit}${fraction}`;
    });
}

const sparse = fc.uniqueArray(fc.nat(40), { maxLength: 5 }).map((indices) => {
  const sorted = Int32Array.from(indices).sort();
  return new SparseVector(41, sorted, new Float64Array(sorted.map((i) => i - 7)));
});

function valuesOf(type) {
  const few = { maxLength: 4 };
  switch (type.kind) {
    case "null":
      return fc.constant(null);
    case "boolean":
      return fc.boolean();
    case "byte":
      return signed(8);
    case "short":
      return signed(16);
    case "integer":
      return signed(32);
    case "long":
      return fc.maxSafeInteger();
    case "bigint":
      return int64;
    case "float":
      return fc.float();
    case "double":
      return fc.double();
    case "string":
      return fc.oneof(
        fc.string({ maxLength: 90, size: "max" }),
        fc.string({ unit: "binary" }),
        fc.constantFrom("\ufeffa", "a\0b", "twelve bytes", "thirteen byte", "é€😀"),
      );
    case "binary":
      return fc.uint8Array({ maxLength: 30, size: "max" });
    case "date":
      return fc.integer({ min: -1e8, max: 1e8 }).map((days) => new Date(days * 86_400_000));
    case "timestamp":
    case "timestampNtz":
      return fc.oneof(
        fc.date({ noInvalidDate: true }),
        fc.integer({ min: -5e12, max: 5e12 }).map((millis) => new Date(millis)),
      );
    case "dayTimeInterval":
      return int64.map((n) => new DayTimeInterval(n));
    case "yearMonthInterval":
      return signed(32).map((n) => new YearMonthInterval(n));
    case "decimal":
      return decimalText(type);
    case "vector":
      return fc.oneof(
        sparse,
        fc.float64Array(few).map((values) => new DenseVector(values)),
      );
    case "array":
      return fc.array(cellsOf({ type: type.element, nullable: type.containsNull }), few);
    case "map": {
      const value = cellsOf({ type: type.value, nullable: type.valueContainsNull });
      return fc.array(fc.tuple(valuesOf(type.key), value), few).map((pairs) => new Map(pairs));
    }
    case "struct":
      return fc
        .tuple(...type.fields.map(cellsOf))
        .map((cells) => Object.fromEntries(type.fields.map(({ name }, i) => [name, cells[i]])));
  }
}

export const cellsOf = ({ type, nullable }) =>
  nullable ? fc.option(valuesOf(type), { freq: 4 }) : valuesOf(type);

/** Columns of any types, all of one name, with values that fit them. */
export const anyTable = fc
  .array(fc.tuple(anyType(3), fc.boolean()), { minLength: 1, maxLength: 3 })
  .map((pairs) => pairs.map(([type, nullable]) => fieldOf("same", type, nullable)))
  .chain((fields) =>
    fc
      .array(fc.tuple(...fields.map(cellsOf)), { minLength: 1, maxLength: 20, size: "max" })
      .map((rows) => ({ fields, columns: fields.map((_, i) => rows.map((row) => row[i])) })),
  );
