import { AnalysisError } from "../errors/errors.js";
import { quoted, suggestion } from "../errors/nearest-name.js";
import {
  type DataType,
  decimalOf,
  MAX_DECIMAL_PRECISION,
  type SimpleKind,
  simpleKinds,
  types,
} from "./data-type.js";

/** A type as messages and `cast` spell it. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "array":
      return `array<${typeName(type.element)}>`;
    case "map":
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((each) => `${each.name}:${typeName(each.type)}`).join()}>`;
    default:
      return type.kind;
  }
}

const sparkNames: Record<SimpleKind | "vector", string> = {
  null: "VOID",
  boolean: "BOOLEAN",
  byte: "TINYINT",
  short: "SMALLINT",
  integer: "INT",
  long: "BIGINT",
  bigint: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  string: "STRING",
  binary: "BINARY",
  date: "DATE",
  timestamp: "TIMESTAMP",
  timestampNtz: "TIMESTAMP_NTZ",
  dayTimeInterval: "INTERVAL DAY TO SECOND",
  yearMonthInterval: "INTERVAL YEAR TO MONTH",
  vector: "VECTOR",
};

const sparkIdentifier = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;

/** A type as Spark SQL spells it. */
export function sparkTypeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision},${type.scale})`;
    case "array":
      return `ARRAY<${sparkTypeName(type.element)}>`;
    case "map":
      return `MAP<${sparkTypeName(type.key)}, ${sparkTypeName(type.value)}>`;
    case "struct": {
      const fields = type.fields.map(
        (field) => `${sparkIdentifier(field.name)}: ${sparkTypeName(field.type)}`,
      );
      return `STRUCT<${fields.join(", ")}>`;
    }
    default:
      return sparkNames[type.kind];
  }
}

const namedTypes = new Map<string, DataType>([
  ...simpleKinds.filter((kind) => kind !== "null").map((kind) => [kind, types[kind]] as const),
  ["vector", { kind: "vector" }],
]);

/** Other languages' names, which are too far from ours for a spelling suggestion. */
const foreignNames = new Map([
  ["int", "integer"],
  ["tinyint", "byte"],
  ["smallint", "short"],
  ["number", "double"],
  ["bool", "boolean"],
  ["text", "string"],
  ["varchar", "string"],
  ["decimal", "decimal(10,2)"],
]);

/** The type that a name in `cast` stands for. */
export function parseTypeName(name: string): DataType {
  if (typeof name !== "string") {
    throw new AnalysisError({ message: 'A type must be given by its name, such as "double".' });
  }
  const named = namedTypes.get(name);
  if (named !== undefined) return named;
  const digits = /^decimal\(\s*(\d+)\s*,\s*(\d+)\s*\)$/.exec(name);
  if (digits !== null) return checkedDecimal(Number(digits[1]), Number(digits[2]));
  const meant = foreignNames.get(name.toLowerCase());
  const advice = suggestion(meant ?? name, [...namedTypes.keys(), "decimal(10,2)"]);
  throw new AnalysisError({
    message: `There is no type ${quoted(name)}. ${advice}`,
    errorClass: "UNSUPPORTED_DATATYPE",
  });
}

function checkedDecimal(precision: number, scale: number): DataType {
  if (precision >= 1 && precision <= MAX_DECIMAL_PRECISION && scale <= precision) {
    return decimalOf(precision, scale);
  }
  throw new AnalysisError({
    message:
      `There is no type decimal(${precision},${scale}). The precision must be from 1 to ` +
      `${MAX_DECIMAL_PRECISION}, and the scale at most the precision.`,
  });
}
