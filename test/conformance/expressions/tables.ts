import { readdirSync, readFileSync } from "node:fs";
import { call, literal, type Expression } from "../../../src/engine/plan/expression.js";
import {
  arrayOf,
  mapOf,
  structOf,
  types,
  type DataType,
} from "../../../src/engine/types/data-type.js";
import { parseTypeName } from "../../../src/engine/types/type-name.js";

/** A type's name, `["array", element]`, `["map", key, value]`, or an object of a struct's fields. */
type WrittenType = string | WrittenType[] | { [field: string]: WrittenType };

/** An entry of a file in `cases`. Every expression is evaluated on every row, or on every group. */
export interface Case {
  title: string;
  timeZone?: string;
  /** Operands are given both ways, unless the way decides the answer or is not supported. */
  only?: "literals" | "columns";
  /** Set where Spark names a result by its operands' types, as in date arithmetic. We do not. */
  ownNames?: true;
  /** The types of the operands. */
  types: WrittenType[];
  /** Spark's SQL, over the operands a, b and c. */
  expressions: string[];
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

/** An expression with other operands in place of the columns a, b and c. */
export function withOperands(expression: Expression, operands: Expression[]): Expression {
  if (expression.kind === "column") {
    const [name, ...fields] = expression.path;
    return fields.reduce(
      (struct, field) => call("get_field", struct, literal(field, types.string)),
      operands["abc".indexOf(name)],
    );
  }
  if (expression.args.length === 0) return expression;
  const args = expression.args.map((arg) => withOperands(arg, operands));
  return { ...expression, args } as Expression;
}
