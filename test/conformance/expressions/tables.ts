import { readdirSync, readFileSync } from "node:fs";
import { call, cast, literal, type Expression } from "../../../src/engine/plan/expression.js";
import {
  arrayOf,
  mapOf,
  structOf,
  types,
  type DataType,
} from "../../../src/engine/types/data-type.js";
import { typeOfValue } from "../../../src/engine/types/infer-type.js";
import { parseTypeName } from "../../../src/engine/types/type-name.js";

/** A type's name, `["array", element]`, `["map", key, value]`, or an object of a struct's fields. */
type WrittenType = string | WrittenType[] | { [field: string]: WrittenType };

/** An operand (`"a"`, `"b"`, `"c"`), a literal, or a function's name and then its arguments. */
export type WrittenExpression = string | number | boolean | unknown[];

/** An entry of a file in `cases`. Every expression is evaluated on every row, or on every group. */
export interface Case {
  title: string;
  timeZone?: string;
  /** Operands are given both ways, unless the way decides the answer or is not supported. */
  only?: "literals" | "columns";
  /** The types of the operands. */
  types: WrittenType[];
  /** Spark's SQL, and the same as a plan. */
  expressions: Record<string, WrittenExpression>;
  /** Values are JSON's own or text: hexadecimal for binary, ISO for dates. A map is its entries. */
  rows?: unknown[][];
  groups?: unknown[][][];
}

export interface Failure {
  error: string;
}

/** A result as it is cast to a string, or the class of an error. */
export type Outcome = string | null | Failure;

/** An entry of a file in `answers`, which scripts/record/expressions.py writes. */
export type Answer = Failure | { name: string; type: string; values: Outcome[] };

const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

export const tables = readdirSync(new URL("cases", import.meta.url)).map((file) => ({
  name: file.replace(".json", ""),
  cases: read(`cases/${file}`) as Case[],
  answers: read(`answers/${file}`) as Record<string, Answer>,
}));

export function toType(written: WrittenType): DataType {
  if (typeof written === "string") return written === "null" ? types.null : parseTypeName(written);
  if (!Array.isArray(written)) {
    const fields = Object.entries(written);
    return structOf(fields.map(([name, type]) => ({ name, type: toType(type), nullable: true })));
  }
  const [first, second] = written.slice(1).map(toType);
  return written[0] === "array" ? arrayOf(first, true) : mapOf(first, second, true);
}

export function toValue(written, type: DataType): unknown {
  if (written === null) return null;
  switch (type.kind) {
    case "float":
    case "double":
      return Number(written);
    case "bigint":
      return BigInt(written);
    case "binary":
      return Uint8Array.from(Buffer.from(written, "hex"));
    case "date":
      return new Date(
        written.replace(/^([+-])(\d+)/, (_, sign, year) => sign + year.padStart(6, "0")),
      );
    case "timestamp":
      return new Date(written);
    case "timestampNtz":
      return new Date(`${written}Z`);
    case "array":
      return written.map((item) => toValue(item, type.element));
    case "map":
      return new Map(
        written.map(([key, value]) => [toValue(key, type.key), toValue(value, type.value)]),
      );
    case "struct":
      return Object.fromEntries(
        type.fields.map(({ name, type }) => [name, toValue(written[name], type)]),
      );
    default:
      return written;
  }
}

export function toExpression(written, operands: Expression[]): Expression {
  if (typeof written === "string") return operands["abc".indexOf(written)];
  if (!Array.isArray(written)) return literal(written, typeOfValue(written));
  const [name, ...args] = written;
  if (name === "cast" || name === "try_cast") {
    return cast(toExpression(args[0], operands), toType(args[1]), name === "cast" ? "ansi" : "try");
  }
  const parts = args.map((arg) => toExpression(arg, operands));
  return name === "distinct" ? { ...parts[0], distinct: true } : call(name, ...parts);
}
