import type { Vector } from "../../engine/types/vector.js";
import type { Among, IsUnion } from "../rows/names.js";
import type { Expected, Problem } from "../rows/problem.js";
import type { Decimal, FamilyOf } from "./values.js";

/** The JavaScript value of each type that `cast` names. */
interface CastValues {
  byte: number;
  short: number;
  integer: number;
  long: number;
  float: number;
  double: number;
  bigint: bigint;
  string: string;
  boolean: boolean;
  binary: Uint8Array;
  date: Date;
  timestamp: Date;
  timestampNtz: Date;
  vector: Vector;
}

type DecimalName = `decimal(${bigint},${bigint})`;
type NumericName = "byte" | "short" | "integer" | "long" | "bigint" | "float" | "double";
type DateName = "date" | "timestamp" | "timestampNtz";
type FromNumeric = NumericName | DecimalName | "string" | "boolean" | "timestamp";

/** The name of a column type. */
export type CastName = keyof CastValues | DecimalName;

/** The casts that Spark's ANSI mode allows from every column type of a family. */
interface CastsFrom {
  number: FromNumeric;
  bigint: FromNumeric;
  decimal: FromNumeric;
  string: Exclude<CastName, "vector">;
  boolean: NumericName | DecimalName | "string" | "boolean";
  date: DateName | "string";
  binary: "binary" | "string";
  dayTimeInterval: "string";
  yearMonthInterval: "string";
  vector: "vector" | "string";
  nested: "string";
  null: CastName;
}

/** A column of nulls alone has no family. */
type SourceOf<V> = [V & {}] extends [never] ? "null" : never;

/** The types that a column of `V` can be cast to. */
export type CastTarget<V> = CastsFrom[FamilyOf<V>] | CastsFrom[SourceOf<V>];

/** A parameter that takes `To` if a column of `V` can be cast to it. */
export type CastTo<V, To extends string> = string extends To
  ? CastTarget<V>
  : [IsUnion<To>] extends [never]
    ? Among<To, CastTarget<V>> | IfRefused<V, To>
    : Problem<"A type name must be one string literal.">;

type IfRefused<V, To extends string> =
  To extends CastTarget<V>
    ? never
    : To extends CastName
      ? Problem<`This ${FamilyOf<V>} column cannot be cast to ${To}.`>
      : Expected<`No type is named '${To}'.`, CastTarget<V>>;

/** The values of a column that was cast to `To`. */
export type CastValue<To> = To extends keyof CastValues ? CastValues[To] : Decimal;
