/**
 * The kinds of type that take no parameter. `long` and `bigint` are both Spark's 64-bit integer:
 * the first reaches JavaScript as a `number`, the second as a `bigint`.
 */
export const simpleKinds = [
  "null",
  "boolean",
  "byte",
  "short",
  "integer",
  "long",
  "bigint",
  "float",
  "double",
  "string",
  "binary",
  "date",
  "timestamp",
  "timestampNtz",
  "dayTimeInterval",
  "yearMonthInterval",
] as const;

export type SimpleKind = (typeof simpleKinds)[number];

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

export interface MapType {
  readonly kind: "map";
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

export interface VectorType {
  readonly kind: "vector";
  /** The width, when the plan alone tells it. */
  readonly size?: number;
}

/** The type of a column, as plain data. */
export type DataType =
  | { [K in SimpleKind]: { readonly kind: K } }[SimpleKind]
  | DecimalType
  | ArrayType
  | StructType
  | MapType
  | VectorType;

/** A column of a table, or a field of a struct. */
export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
}

export const types = Object.fromEntries(simpleKinds.map((kind) => [kind, { kind }])) as {
  readonly [K in SimpleKind]: { readonly kind: K };
};

export const MAX_DECIMAL_PRECISION = 38;

/** A date's JavaScript value is a `Date` at UTC midnight, so its time is a multiple of this. */
export const MILLIS_PER_DAY = 86_400_000;

export const decimalOf = (precision: number, scale: number): DecimalType => ({
  kind: "decimal",
  precision,
  scale,
});

export const arrayOf = (element: DataType, containsNull: boolean): ArrayType => ({
  kind: "array",
  element,
  containsNull,
});

export const structOf = (fields: readonly Field[]): StructType => ({ kind: "struct", fields });

export const mapOf = (key: DataType, value: DataType, valueContainsNull: boolean): MapType => ({
  kind: "map",
  key,
  value,
  valueContainsNull,
});

/**
 * How a vector is stored, in both engines and in Arrow. It is MLlib's layout: `type` is 0 for
 * sparse and 1 for dense, and a dense vector has neither `size` nor `indices`.
 */
export const vectorLayout: StructType = structOf([
  { name: "type", type: types.byte, nullable: false },
  { name: "size", type: types.integer, nullable: true },
  { name: "indices", type: arrayOf(types.integer, false), nullable: true },
  { name: "values", type: arrayOf(types.double, false), nullable: true },
]);

const integralBits: Partial<Record<DataType["kind"], number>> = {
  byte: 8,
  short: 16,
  integer: 32,
  long: 64,
  bigint: 64,
};

/** The width of a whole-number type, and `undefined` for any other. */
export const bitsOf = (type: DataType): number | undefined => integralBits[type.kind];

export const isIntegral = (type: DataType): boolean => type.kind in integralBits;

export const isFloating = (type: DataType): boolean =>
  type.kind === "float" || type.kind === "double";

export const isNumeric = (type: DataType): boolean =>
  isIntegral(type) || isFloating(type) || type.kind === "decimal";

/** The three types whose JavaScript value is a `Date`. */
export const isDateTime = (type: DataType): boolean =>
  type.kind === "date" || type.kind === "timestamp" || type.kind === "timestampNtz";

/** The types directly inside a type. */
export function innerTypes(type: DataType): readonly DataType[] {
  switch (type.kind) {
    case "array":
      return [type.element];
    case "struct":
      return type.fields.map((field) => field.type);
    case "map":
      return [type.key, type.value];
    default:
      return [];
  }
}

/** Whether values can be compared, sorted and grouped. As in Spark, maps cannot. */
export const isOrderable = (type: DataType): boolean =>
  type.kind !== "map" && innerTypes(type).every(isOrderable);

/** Whether two types are the same, whatever nulls they allow and widths they know. */
export function sameType(a: DataType, b: DataType): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "decimal" && b.kind === "decimal") {
    return a.precision === b.precision && a.scale === b.scale;
  }
  if (a.kind === "struct" && b.kind === "struct") {
    if (a.fields.some((field, i) => field.name !== b.fields[i]?.name)) return false;
  }
  const [left, right] = [innerTypes(a), innerTypes(b)];
  return (
    left.length === right.length &&
    left.every((inner, i) => right[i] !== undefined && sameType(inner, right[i]))
  );
}
