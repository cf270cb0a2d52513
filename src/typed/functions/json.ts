import type { $ZodArray, $ZodMap, $ZodObject, $ZodType } from "zod/v4/core";
import { literalOf, UntypedColumn } from "../../engine/api/column.js";
import { nameOrValue } from "../../engine/api/name-or-value.js";
import { call, type Expression, literal } from "../../engine/plan/expression.js";
import type { Vector } from "../../engine/types/vector.js";
import type { Scalar, Text, Widened } from "../columns/values.js";
import type { Checked } from "../rows/problem.js";
import { declare } from "../schema/declare.js";
import type { ColumnTypeProblems, ColumnValue } from "../schema/row-of.js";
import type { Generated } from "./generators.js";
import type { Result, Strict, Struct } from "./nested-values.js";
import type { ColumnOf, Named, RowWise, ValueOrColumn } from "./signatures.js";

/** What JSON gives for a declared value: any part can be null, and no check narrows its type. */
type Parsed<V> =
  | null
  | (unknown extends V
      ? never
      : V extends Scalar | null
        ? Widened<V>
        : V extends readonly (infer Element)[]
          ? Parsed<Element>[]
          : V extends ReadonlyMap<unknown, infer Value>
            ? Map<string, Parsed<Value>>
            : { [Name in keyof V]: Parsed<V[Name]> });

type Unreadable<V> = unknown extends V
  ? never
  : V extends Scalar | null
    ? never
    : V extends Vector
      ? "JSON has no vectors. Read an array of numbers."
      : V extends readonly (infer Element)[]
        ? Unreadable<Element>
        : V extends ReadonlyMap<infer Key, infer Value>
          ? Unreadable<Value> | (Key extends Text ? never : "The keys of a JSON map are strings.")
          : Unreadable<V[keyof V]>;

type JsonSchema<S> = Checked<
  S,
  S extends string ? never : ColumnTypeProblems<S> | Unreadable<ColumnValue<S>>
>;

/** How JSON spells times, as patterns such as `"dd/MM/yyyy"`. The default is ISO 8601. */
interface JsonFormats {
  /** The pattern of dates. */
  readonly dateFormat?: string | undefined;
  /** The pattern of timestamps. */
  readonly timestampFormat?: string | undefined;
}

/** Functions of JSON text. Malformed text gives null. */
export interface JsonFunctions {
  /** The text at a path such as `$.a[0].b`, or null if there is none. */
  readonly getJsonObject: RowWise<
    [json: ColumnOf<Text>, path: ValueOrColumn<Text>],
    string,
    "sometimes"
  >;
  /** The text of each given key of an object, as `c0`, `c1` and so on. It is a generator. */
  readonly jsonTuple: <Json extends ColumnOf<Text>, Keys extends [string, ...string[]]>(
    json: Checked<
      Json,
      number extends Keys["length"] ? "The number of keys must be fixed." : never
    >,
    ...keys: Keys
  ) => Generated<Json, { [I in keyof Keys & `${number}` as `c${I}`]: string | null }>;
  /** The number of elements in a JSON array, or null for any other text. */
  readonly jsonArrayLength: RowWise<[json: ColumnOf<Text>], number, "sometimes">;
  /** The keys of a JSON object, or null for any other text. */
  readonly jsonObjectKeys: RowWise<[json: ColumnOf<Text>], string[], "sometimes">;
  /** A struct, an array or a map as JSON. A struct's null fields are left out. */
  readonly toJson: <
    Arg extends ColumnOf<Struct | readonly unknown[] | ReadonlyMap<unknown, unknown>>,
  >(
    value: Arg,
    options?: JsonFormats,
  ) => Strict<Named<Arg>, string>;
  /**
   * JSON as a value of a zod schema, or for a DataFrame of one such as `"a INT"`. What is missing
   * or of another type becomes null, so every part is nullable. The schema's checks do not run.
   *
   * @example
   * f.fromJson(c.payload, z.object({ id: z.int() })); // Column<{ id: number | null } | null>
   */
  readonly fromJson: <
    Json extends ColumnOf<Text>,
    S extends $ZodObject | $ZodArray | $ZodMap | string,
  >(
    json: Json,
    schema: JsonSchema<S>,
    options?: JsonFormats,
  ) => Result<Named<Json | S>, Parsed<ColumnValue<S>>>;
}

function optionsArgument(options: JsonFormats): Expression[] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.length > 0 ? [literalOf(new Map(given))] : [];
}

/** The JSON functions that take options or zod, which the engine does not know, at run time. */
export const jsonSpellings = {
  toJson: (value: unknown, options: JsonFormats = {}): UntypedColumn =>
    new UntypedColumn(call("to_json", nameOrValue(value), ...optionsArgument(options))),

  fromJson(json: unknown, schema: $ZodType | string, options: JsonFormats = {}): UntypedColumn {
    const wanted =
      typeof schema === "string"
        ? literalOf(schema)
        : literal(null, declare(schema, "fromJson").type);
    return new UntypedColumn(
      call("from_json", nameOrValue(json), wanted, ...optionsArgument(options)),
    );
  },
};
