// What a callback may return. Each rule gives the sentences that say what is wrong, or `never`.
import type { Column, Ordering } from "../columns/column.js";
import type { Kind, Typed } from "../columns/typed.js";
import type { Orderable } from "../columns/values.js";
import type { Field } from "../rows/fields.js";
import type { KeyProblems } from "../rows/names.js";
import type { Checked, Expected } from "../rows/problem.js";

type NotTyped<E> = E extends { readonly "~expression": unknown }
  ? "A Dataset takes typed columns: use c.name, f.lit() for a constant, or toDF()."
  : "Return a column, such as c.name. For a constant, use f.lit().";

/** For each place, the kinds that it refuses, and why. */
interface Refusals {
  output: {
    aggregate: "An aggregate belongs in agg().";
    grouped: OfAnotherStep;
    key: OfAnotherStep;
  };
  filter: {
    aggregate: "A filter cannot hold an aggregate. Use agg(), then filter its result.";
    generator: WholeColumnOnly;
    grouped: OfAnotherStep;
    key: OfAnotherStep;
  };
  order: {
    aggregate: "An order cannot hold an aggregate. Use agg(), then sort its result.";
    generator: WholeColumnOnly;
    grouped: OfAnotherStep;
    key: OfAnotherStep;
  };
  agg: {
    row: "A column must be inside an aggregate, such as f.first().";
    grouped: "A column must be a group key or inside an aggregate, such as f.first().";
    generator: WholeColumnOnly;
  };
}

type OfAnotherStep = "This column belongs to the agg() of a group.";
type WholeColumnOnly = "explode() must be a whole column of select() or withColumn().";

type Place = keyof Refusals;

/** What is wrong with the column `E` in this place. */
export type ColumnProblems<E, P extends Place> = E extends { readonly "~kind": infer K }
  ? Refusals[P][K & keyof Refusals[P]]
  : NotTyped<E>;

type NameOf<Key> = `${Key & (string | number)}`;

type EachProblem<R, P extends Place, Taken, Key extends keyof R = keyof R> = Key extends Taken
  ? `'${NameOf<Key>}' is already the name of a group key.`
  : `${NameOf<Key>}: ${ColumnProblems<R[Key], P> & string}`;

type ObjectProblems<R, P extends Place, Taken> = R extends
  { readonly "~expression": unknown } | readonly unknown[]
  ? "Return an object that names each column, such as ({ total: ... })."
  : [KeyProblems<R>] extends [never]
    ? EachProblem<R, P, Taken>
    : KeyProblems<R>;

/** A callback's result that is one new column. */
export type Output<E> = Checked<E, ColumnProblems<E, "output">>;

/** A callback's result that is new columns by name. */
export type Outputs<R> = Checked<R, ObjectProblems<R, "output", never>>;

/** A callback's result that is aggregates by name, beside the group keys `Keys`. */
export type Aggregates<R, Keys = never> = Checked<R, ObjectProblems<R, "agg", Keys>>;

/** A callback's result that is a condition on one row. */
export type Predicate<E> = Checked<
  E,
  ColumnProblems<E, "filter">,
  Expected<"A filter must be a boolean column.", Typed<boolean | null>>
>;

type SortKey = Expected<"A map cannot be sorted.", Typed<Orderable | null> | Ordering<Kind>>;

type SortProblems<E> = E extends readonly (infer Each)[]
  ? SortProblems<Each>
  : ColumnProblems<E extends { readonly "~orders": infer K } ? Typed<unknown, K> : E, "order">;

/** A callback's result that is one sort key or several. */
export type SortKeys<E> = Checked<E, SortProblems<E>, SortKey | readonly SortKey[]>;

/** The values of a column that a callback returned. */
export type OutputValue<E> = E extends { readonly "~value": infer V } ? V : never;

/** The fields that a callback's object of columns makes. */
export type OutputFields<R, Key extends keyof R = keyof R> = Key extends unknown
  ? Field<NameOf<Key>, OutputValue<R[Key]>>
  : never;

/** The columns of a group, as the callback of its `agg` gets them. */
export type GroupColumns<T, Keys> = {
  readonly [Name in keyof T]: Column<T[Name], Name extends Keys ? "key" : "grouped">;
};
