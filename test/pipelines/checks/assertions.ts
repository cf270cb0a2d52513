// What the generated programs assert with. Only the compiler reads this file.
import type { DayTimeInterval, Decimal, Vector, YearMonthInterval } from "typedset";

type Whole = Decimal | Date | Uint8Array | DayTimeInterval | YearMonthInterval | Vector | null;

/** A type with its enums widened, at every depth. `any` and `unknown` equal no column's type. */
type Widened<V> = unknown extends V
  ? "unknown"
  : V extends Whole
    ? V
    : V extends string
      ? string
      : V extends number
        ? number
        : V extends boolean
          ? boolean
          : V extends bigint
            ? bigint
            : V extends readonly (infer Element)[]
              ? Widened<Element>[]
              : V extends ReadonlyMap<infer Key, infer Value>
                ? Map<Widened<Key>, Widened<Value>>
                : { [Name in keyof V]: Widened<V[Name]> };

type At<Row, Name> = Name extends keyof Row ? Row[Name] : "missing";

/** The columns on which the compiler's row and the analyzer's differ. */
export type Differences<Row, Schema, Name = keyof Row | keyof Schema> = Name extends unknown
  ? [Widened<At<Row, Name>>, At<Schema, Name>] extends [At<Schema, Name>, Widened<At<Row, Name>>]
    ? Name extends keyof Row & keyof Schema
      ? never
      : { onOneSide: Name }
    : { column: Name; compiler: At<Row, Name>; analyzer: At<Schema, Name> }
  : never;

/** The columns in which a value was seen that the compiler's row does not admit. */
export type Strays<Row, Seen, Name = keyof Seen> = Name extends keyof Seen
  ? [Seen[Name]] extends [At<Row, Name>]
    ? never
    : { column: Name; compiler: At<Row, Name>; seen: Seen[Name] }
  : never;

export type None<Found extends never> = Found;
