import type { $ZodObject } from "zod/v4/core";
import type { Decimal, FamilyOf, Scalar } from "../columns/values.js";
import type { IsOpen, IsUnion } from "../rows/names.js";
import type { Checked } from "../rows/problem.js";
import type { Vector } from "../../engine/types/vector.js";

/** A zod object, whose keys are the columns of a table. */
export type Schema = $ZodObject;

type DefOf<S> = S extends { _zod: { def: infer Def } } ? Def : never;
type OutputOf<S> = S extends { _zod: { output: infer Output } } ? Output : never;

/** The values of the column that a zod type declares. A missing value is always `null`. */
type ValueOf<S, Def = DefOf<S>> = Def extends {
  type: "optional" | "nullable";
  innerType: infer Inner;
}
  ? ValueOf<Inner> | null
  : Def extends { type: "readonly"; innerType: infer Inner }
    ? ValueOf<Inner>
    : Def extends { type: "array"; element: infer Element }
      ? ValueOf<Element>[]
      : Def extends { type: "map"; keyType: infer Key; valueType: infer Value }
        ? Map<ValueOf<Key>, ValueOf<Value>>
        : Def extends { type: "object"; shape: infer Shape }
          ? RowOfShape<Shape>
          : NullForUndefined<OutputOf<S>>;

type NullForUndefined<V> = V extends undefined ? null : V;

type RowOfShape<Shape> = {
  -readonly [Key in keyof Shape as `${Key & (string | number)}`]: ValueOf<Shape[Key]>;
} & {};

/** The row type of a schema: `RowOf<typeof Person>`. */
export type RowOf<S extends Schema> = RowOfShape<S["_zod"]["def"]["shape"]>;

/** A value as it may be given: a decimal as any string, and a null by leaving it out. */
export type Given<V> = V extends Decimal
  ? string
  : V extends Scalar | Vector | null
    ? V
    : V extends readonly (infer Element)[]
      ? readonly Given<Element>[]
      : V extends Map<infer Key, infer Value>
        ? ReadonlyMap<Given<Key>, Given<Value>>
        : GivenRow<V>;

/** A row as `createDataset` takes it. */
export type GivenRow<T> = {
  readonly [Name in keyof T as null extends T[Name] ? never : Name]: Given<T[Name]>;
} & {
  readonly [Name in keyof T as null extends T[Name] ? Name : never]?: Given<T[Name]> | undefined;
};

type PlainType = "string" | "number" | "bigint" | "boolean" | "date" | "template_literal";

/** A list of alternatives is one column only if all are strings, numbers, bigints or booleans. */
type UnlikeValues<V, Family = FamilyOf<Exclude<V, undefined>>> = [Family] extends [never]
  ? "null alone"
  : [IsUnion<Family> | Exclude<Family, "string" | "number" | "bigint" | "boolean">] extends [never]
    ? never
    : "a union of unlike types";

/** The parts of a zod type that have no column type. */
type Unsupported<S> = S extends unknown ? UnsupportedIn<S, DefOf<S>> : never;

type UnsupportedIn<S, Def> = S extends { readonly "~column": true }
  ? never
  : Def extends { type: PlainType }
    ? never
    : Def extends { type: "optional" | "nullable" | "readonly"; innerType: infer Inner }
      ? Unsupported<Inner>
      : Def extends { type: "array"; element: infer Element }
        ? Unsupported<Element>
        : Def extends { type: "map"; keyType: infer Key; valueType: infer Value }
          ? | Unsupported<Key>
            | Unsupported<Value>
            | (null extends ValueOf<Key> ? "a nullable key" : never)
          : Def extends { type: "object"; shape: infer Shape }
            ? [IsOpen<keyof OutputOf<S>>] extends [never]
              ? Unsupported<Shape[keyof Shape]>
              : "an object without fixed keys"
            : Def extends { type: "enum" | "literal" | "null" }
              ? UnlikeValues<OutputOf<S>>
              : Def extends { type: "union"; options: readonly (infer Option)[] }
                ? UnlikeValues<OutputOf<S>> | Exclude<Unsupported<Option>, "null alone">
                : Def extends { type: infer Type extends string }
                  ? `zod's ${Type extends "pipe" ? "transform or pipe" : Type}`
                  : never;

type UnsupportedColumns<Shape, Key extends keyof Shape = keyof Shape> = Key extends string | number
  ? `${Key}: ${Unsupported<Shape[Key]>} has no column type.`
  : never;

type SchemaProblems<S extends Schema> = [IsOpen<keyof OutputOf<S>>] extends [never]
  ? UnsupportedColumns<S["_zod"]["def"]["shape"]>
  : "A schema needs fixed keys: use z.object({ ... }).";

/** The values of the column that a zod type declares. */
export type ColumnValue<S> = ValueOf<S>;

/** The sentence for a zod type with a part that has no column type, and otherwise `never`. */
export type ColumnTypeProblems<S> = `${Unsupported<S>} has no column type.`;

/** A parameter that takes a schema in which every key has a column type. */
export type TableSchema<S> = Checked<S, S extends Schema ? SchemaProblems<S> : never>;
