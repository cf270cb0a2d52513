import type { KeepsExact, LiteralOf } from "../columns/operands.js";
import type { FamilyOf, NullIn } from "../columns/values.js";
import type { Field, Put } from "../rows/fields.js";
import type { IsUnion } from "../rows/names.js";
import type { Expected, Problem } from "../rows/problem.js";
import type { ByName, Fillers, IfColumn } from "./arguments.js";

type Simple = Omit<Fillers, "nested" | "vector"> & {
  nested: never;
  vector: never;
};

type Exact<V, Value> = [Value] extends [number] ? KeepsExact<V, Value> : unknown;

type Pair<V, Given> = Given extends readonly [infer From, infer To]
  ? readonly [
      from: Expected<
        "Replace a single value that the column can hold. For null, use fillna().",
        LiteralOf<V, Simple> & Exact<V, From>
      >,
      to: Expected<
        "Replace with null, or with a value of the column's type.",
        (Simple[FamilyOf<V>] & Exact<V, Exclude<To, null>>) | null
      >,
    ]
  : NotPairs;

type NotPairs = Problem<"Give a list of pairs, such as [[from, to]].">;

type Pairs<V, Given> = Given extends readonly unknown[]
  ? { readonly [I in keyof Given]: Pair<V, Given[I]> }
  : NotPairs;

/** The argument of `replace`. */
export type Replacements<T, M> = ByName<
  T,
  M,
  { [Key in keyof M]: IfColumn<T, Key, Pairs<T[Key & keyof T], M[Key]>> }
>;

type IfOne<Value> = [IsUnion<Value>] extends [never] ? Value : never;

/** The members of an enum that are sure to be gone. */
type Removed<Given> = [Given] extends [readonly [readonly [infer From, unknown], ...infer Rest]]
  ? (string extends From ? never : number extends From ? never : IfOne<From>) | Removed<Rest>
  : never;

type PutIn<Given> = Given extends readonly (readonly [unknown, infer To])[] ? To : never;

type ValueAfter<V, Given> =
  FamilyOf<V> extends "string" | "number"
    ? Exclude<V, Removed<Given>> | PutIn<Given>
    : V | NullIn<PutIn<Given>>;

type ReplacedFields<T, M, Key extends keyof M = keyof M> = Key extends keyof T
  ? Field<Key, ValueAfter<T[Key], M[Key]>>
  : never;

/** `T` after the replacements `M`. */
export type Replaced<T, M> = T extends unknown ? Put<T, keyof M, ReplacedFields<T, M>> : never;
