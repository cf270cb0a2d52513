// Arrow's index would load its readers and writers too.
import { Data, makeData } from "apache-arrow/data";
import { RecordBatch } from "apache-arrow/recordbatch";
import { Field as ArrowField, Schema } from "apache-arrow/schema";
import { Table } from "apache-arrow/table";
import * as arrow from "apache-arrow/type";
import { defined } from "../errors/defined.js";
import { type DataType, type Field, type SimpleKind, vectorLayout } from "../types/data-type.js";

const simpleTypes: Record<SimpleKind, arrow.DataType> = {
  null: new arrow.Null(),
  boolean: new arrow.Bool(),
  byte: new arrow.Int8(),
  short: new arrow.Int16(),
  integer: new arrow.Int32(),
  long: new arrow.Int64(),
  bigint: new arrow.Int64(),
  float: new arrow.Float32(),
  double: new arrow.Float64(),
  string: new arrow.Utf8(),
  binary: new arrow.Binary(),
  date: new arrow.DateDay(),
  timestamp: new arrow.TimestampMicrosecond("UTC"),
  timestampNtz: new arrow.TimestampMicrosecond(),
  dayTimeInterval: new arrow.DurationMicrosecond(),
  yearMonthInterval: new arrow.IntervalYearMonth(),
};

/** A field's metadata names its kind under this key, where Arrow's type alone does not tell it. */
export const KIND_KEY = "typedset.kind";

function arrowField({ name, type, nullable }: Field): ArrowField<arrow.DataType> {
  const isMarked = type.kind === "bigint" || type.kind === "vector";
  const metadata = new Map(isMarked ? [[KIND_KEY, type.kind]] : []);
  return new ArrowField(name, arrowType(type), nullable || type.kind === "null", metadata);
}

/** The Arrow type of a column. It is the one that Spark Connect uses. */
export function arrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision, 128);
    case "array":
      return new arrow.List(
        arrowField({ name: "element", type: type.element, nullable: type.containsNull }),
      );
    case "struct":
      return new arrow.Struct(type.fields.map(arrowField));
    case "map": {
      const entry = new arrow.Struct<{ key: arrow.DataType; value: arrow.DataType }>([
        arrowField({ name: "key", type: type.key, nullable: false }),
        arrowField({ name: "value", type: type.value, nullable: type.valueContainsNull }),
      ]);
      return new arrow.Map_(new ArrowField("entries", entry, false));
    }
    case "vector":
      return arrowType(vectorLayout);
    default:
      return simpleTypes[type.kind];
  }
}

/** The Arrow schema of a table with these columns. */
export const arrowSchema = (fields: readonly Field[]): Schema => new Schema(fields.map(arrowField));

/** A column's buffers in Arrow's layout, before they are given a type. */
export interface Buffers {
  readonly length: number;
  /** A bit for each value, set unless it is null. Absent when none is. */
  readonly validity?: Uint8Array | undefined;
  readonly offsets?: Int32Array;
  readonly values?: ArrayBufferView;
  /** A map has one child: its entries, whose own children are the keys and the values. */
  readonly children?: readonly Buffers[];
}

const childType = (type: arrow.DataType, index: number): arrow.DataType =>
  defined((type.children as ArrowField<arrow.DataType>[])[index]).type;

function toData(type: arrow.DataType, buffers: Buffers): Data {
  const children = buffers.children?.map((child, i) => toData(childType(type, i), child));
  // Each branch of makeData reads the properties that its type has, and views the bytes as it needs.
  return makeData({
    type,
    length: buffers.length,
    nullBitmap: buffers.validity,
    valueOffsets: buffers.offsets,
    data: buffers.values,
    children,
    child: children?.[0],
  } as Parameters<typeof makeData>[0]);
}

const NO_FIELDS = new Schema([]);
const NO_ROWS = makeData({ type: new arrow.Struct([]) });

/** A batch of columns that each have `length` values. */
export function assemble(schema: Schema, length: number, children: Data[]): RecordBatch {
  const data = new Data(new arrow.Struct(schema.fields), 0, length, 0, NO_ROWS, children);
  // The constructor merges fields by name, which is slow, and gives columns of one name one type.
  return Object.assign(new RecordBatch(NO_FIELDS, NO_ROWS), { schema, data });
}

/** Wraps columns as a batch, without copying them. */
export function toBatch(schema: Schema, length: number, columns: readonly Buffers[]): RecordBatch {
  const children = schema.fields.map((field, i) =>
    toData(field.type as arrow.DataType, defined(columns[i])),
  );
  return assemble(schema, length, children);
}

function relabel(data: Data, type: arrow.DataType): Data {
  const children = data.children.map((child, i) => relabel(child, childType(type, i)));
  return data.clone(type, data.offset, data.length, data.nullCount, undefined, children);
}

/** Joins batches into a table with the names of `fields`, whatever the engine called them. */
export function toArrowTable(fields: readonly Field[], batches: Iterable<RecordBatch>): Table {
  const schema = arrowSchema(fields);
  const relabelled = Array.from(batches, (batch) => {
    const children = schema.fields.map((field, i) =>
      relabel(defined(batch.data.children[i]), field.type as arrow.DataType),
    );
    return assemble(schema, batch.numRows, children);
  });
  return new Table(schema, relabelled);
}
