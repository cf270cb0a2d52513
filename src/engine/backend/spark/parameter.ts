import { UnsupportedError } from "../../errors/errors.js";
import type { DataType } from "../../types/data-type.js";
import { typeOfValue } from "../../types/infer-type.js";
import type { DayTimeInterval, YearMonthInterval } from "../../types/interval.js";
import type { Expression, Literal } from "./connect/protocol/expression.js";

/** A JavaScript value as a parameter of SQL text. It travels beside the text, never in it. */
export function parameter(value: unknown): Expression {
  const type = typeOfValue(value);
  const made = (functionName: string, parts: readonly unknown[]): Expression => ({
    unresolvedFunction: { functionName, arguments: parts.map(parameter) },
  });
  switch (type.kind) {
    case "array":
      return made("array", value as unknown[]);
    case "map":
      return made("map", [...(value as Map<unknown, unknown>)].flat());
    case "struct":
      return made("named_struct", Object.entries(value as object).flat());
    default:
      return { literal: literalOf(value, type) };
  }
}

function literalOf(value: unknown, { kind }: DataType): Literal {
  switch (kind) {
    case "null":
      return { null: { null: {} } };
    case "boolean":
    case "integer":
    case "double":
    case "string":
    case "binary":
      return { [kind]: value };
    case "long":
    case "bigint":
      return { long: BigInt(value as number | bigint) };
    case "timestamp":
      return { timestamp: BigInt((value as Date).getTime()) * 1000n };
    case "dayTimeInterval":
      return { dayTimeInterval: (value as DayTimeInterval).microseconds };
    case "yearMonthInterval":
      return { yearMonthInterval: (value as YearMonthInterval).months };
    default:
      throw new UnsupportedError({ message: `On a cluster, a parameter cannot be a ${kind}.` });
  }
}
