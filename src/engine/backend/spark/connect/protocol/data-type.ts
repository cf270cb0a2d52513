import { bool, int32, list, marker, message, string } from "./declare.js";
import type { Message, Value } from "./declare.js";

export const StructField = message("DataType.StructField", () => ({
  name: [1, string],
  dataType: [2, DataType],
  nullable: [3, bool],
  metadata: [4, string],
}));
export type StructField = Value<typeof StructField>;

const Struct = message("DataType.Struct", () => ({ fields: [1, list(StructField)] }));

const ArrayType = message("DataType.Array", () => ({
  elementType: [1, DataType],
  containsNull: [2, bool],
}));

const MapType = message("DataType.Map", () => ({
  keyType: [1, DataType],
  valueType: [2, DataType],
  valueContainsNull: [3, bool],
}));

const UserDefined = message("DataType.UDT", () => ({
  type: [1, string],
  jvmClass: [2, string],
  pythonClass: [3, string],
  serializedPythonClass: [4, string],
  sqlType: [5, DataType],
}));

const interval = () => ({ startField: [1, int32], endField: [2, int32] }) as const;

const dataType = message("DataType", () => ({
  null: [1, marker("DataType.NULL")],
  binary: [2, marker("DataType.Binary")],
  boolean: [3, marker("DataType.Boolean")],
  byte: [4, marker("DataType.Byte")],
  short: [5, marker("DataType.Short")],
  integer: [6, marker("DataType.Integer")],
  long: [7, marker("DataType.Long")],
  float: [8, marker("DataType.Float")],
  double: [9, marker("DataType.Double")],
  decimal: [10, message("DataType.Decimal", () => ({ scale: [1, int32], precision: [2, int32] }))],
  string: [11, message("DataType.String", () => ({ collation: [2, string] }))],
  char: [12, message("DataType.Char", () => ({ length: [1, int32] }))],
  varChar: [13, message("DataType.VarChar", () => ({ length: [1, int32] }))],
  date: [14, marker("DataType.Date")],
  timestamp: [15, marker("DataType.Timestamp")],
  timestampNtz: [16, marker("DataType.TimestampNTZ")],
  calendarInterval: [17, marker("DataType.CalendarInterval")],
  yearMonthInterval: [18, message("DataType.YearMonthInterval", interval)],
  dayTimeInterval: [19, message("DataType.DayTimeInterval", interval)],
  array: [20, ArrayType],
  struct: [21, Struct],
  map: [22, MapType],
  udt: [23, UserDefined],
  unparsed: [24, message("DataType.Unparsed", () => ({ dataTypeString: [1, string] }))],
  variant: [25, marker("DataType.Variant")],
  geometry: [26, message("DataType.Geometry", () => ({ srid: [1, int32] }))],
  geography: [27, message("DataType.Geography", () => ({ srid: [1, int32] }))],
  time: [28, message("DataType.Time", () => ({ precision: [1, int32] }))],
}));

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias cannot be recursive
export interface DataType extends Value<typeof dataType> {}
export const DataType: Message<DataType> = dataType;
