// The rules of `join` and `crossJoin`, between rows `T` on the left and `U` on the right.
import type { JoinType } from "../../engine/plan/combining.js";
import type { Columns } from "../columns/column.js";
import type { Typed } from "../columns/typed.js";
import type { Orderable } from "../columns/values.js";
import type { Field, FieldsOf, RowFrom } from "../rows/fields.js";
import type { Differ, Merged } from "../rows/merge.js";
import type { IsOpen, IsUnion, NoColumn, NotOneName } from "../rows/names.js";
import type { Checked, Expected, Outcomes, Problem, Verdict } from "../rows/problem.js";
import type { NameOrCallback } from "./arguments.js";
import type { ColumnProblems } from "./outputs.js";

type Names = string | readonly string[];

/** What `on` can be. */
export type JoinOn = NameOrCallback | readonly string[];

/** The keys that `on` names. A condition names none. */
type KeysIn<On> = [On] extends [string]
  ? On
  : [On] extends [readonly string[]]
    ? On[number]
    : never;

type KeepsLeftAlone<How> = [How] extends ["semi" | "anti"] ? true : false;

type SuffixText<Suffix> = Suffix extends string ? Suffix : "";

type Clashes<T, U, Keys, Suffix extends string, Name = Exclude<keyof T & keyof U, Keys>> = [
  Name,
] extends [never]
  ? never
  : Suffix extends ""
    ? `Both sides have a column '${Name & string}'. Pass a suffix, or rename one.`
    : `The suffix gives a second column '${`${Name & string}${Suffix}` & (keyof T | keyof U) & string}'.`;

type KeyProblem<T, U, Key> = Key extends keyof T
  ? Key extends keyof U
    ? [Differ<T[Key] | U[Key]>] extends [never]
      ? T[Key] | U[Key] extends Orderable | null
        ? never
        : `The key '${Key & string}' holds a map, which cannot be compared.`
      : `The key '${Key & string}' has different types on the two sides. Cast one.`
    : `On the right: ${NoColumn<Key & string, keyof U>}`
  : `On the left: ${NoColumn<Key & string, keyof T>}`;

type Unsure<Name> = [Name] extends [string] ? IsOpen<Name> | IsUnion<Name> : true;

type SpellingProblems<On> = [On] extends [readonly string[]]
  ? On extends readonly []
    ? "A join needs a key. For all pairs, use crossJoin()."
    : number extends On["length"]
      ? "A list of names must be a tuple: add `as const`."
      : [IsUnion<On> | { [I in keyof On]: Unsure<On[I]> }[number]] extends [never]
        ? never
        : NotOneName
  : [Unsure<On>] extends [never]
    ? never
    : NotOneName;

type NameProblems<T, U, Keys, How, Suffix> = [IsUnion<How> | IsUnion<Suffix>] extends [never]
  ? KeepsLeftAlone<How> extends true
    ? never
    : string extends Suffix
      ? never
      : Clashes<T, U, Keys, SuffixText<Suffix>>
  : never;

/** The first of two groups of problems that has any, since the second may follow from it. */
type FirstOf<Problems, Later> = [Problems] extends [never] ? Later : Problems;

type KeysProblems<T, U, On, How, Suffix> = FirstOf<
  SpellingProblems<On>,
  FirstOf<KeyProblem<T, U, KeysIn<On>>, NameProblems<T, U, KeysIn<On>, How, Suffix>>
>;

type ByKeys<T, U, On, How, Suffix> = Outcomes<
  On,
  KeysProblems<T, U, On, How, Suffix>
>[T extends unknown
  ? U extends unknown
    ? Verdict<KeysProblems<T, U, On, How, Suffix>>
    : never
  : never];

/** `Accepted`, if no two columns of the result would share a name. */
type IfNamesDiffer<T, U, How, Suffix, Accepted> = Outcomes<
  Accepted,
  NameProblems<T, U, never, How, Suffix>
>[T extends unknown
  ? U extends unknown
    ? Verdict<NameProblems<T, U, never, How, Suffix>>
    : never
  : never];

type Condition<T, U, How, Suffix, E> = Checked<
  E,
  ColumnProblems<E, "join">,
  IfNamesDiffer<
    T,
    U,
    How,
    Suffix,
    Expected<"A join's condition must be a boolean column.", Typed<boolean | null>>
  >
>;

/** The last branch is never taken: it is where `On` is inferred. The second feeds completion. */
type OnArgument<T, U, On, How, Suffix, E> = [On] extends [Names]
  ? ByKeys<T, U, On, How, Suffix> | (string extends On ? keyof T & keyof U : never)
  : [On] extends [JoinOn]
    ? | (string extends On ? (keyof T & keyof U) | readonly (keyof T & keyof U)[] : never)
      | ((left: Columns<T>, right: Columns<U>) => Condition<T, U, How, Suffix, E>)
    : On;

type OneKind<How> = [IsUnion<How>] extends [never]
  ? How
  : JoinType | undefined extends How
    ? JoinType
    : Problem<"how must be one string literal, since the row type depends on it.">;

type OneSuffix<Suffix> = [IsUnion<Suffix> | IsOpen<SuffixText<Suffix>>] extends [never]
  ? Suffix
  : Problem<"A suffix must be one string literal.">;

interface Options<On, How, Suffix> {
  /** The columns that must be equal, which the result has once, or else a condition. */
  readonly on: On;
  /** Default: `"inner"`. */
  readonly how?: How;
  /** Added to the right one of two columns of one name. */
  readonly suffix?: Suffix;
}

/** The options of `join`. The last branch is never taken: it infers an option that may be undefined. */
export type JoinOptions<T, U, On, How, Suffix, E> = [How] extends [JoinType | undefined]
  ? Options<OnArgument<T, U, On, How, Suffix, E>, OneKind<How>, OneSuffix<Suffix>>
  : { readonly on: unknown; readonly how: How; readonly suffix: Suffix };

/** The options of `crossJoin`. The last branch is as in `JoinOptions`. */
export type CrossJoinOptions<Suffix> = [Suffix] extends [string | undefined]
  ? Pick<Options<never, never, OneSuffix<Suffix>>, "suffix">
  : { readonly suffix: Suffix };

/** The right side of `crossJoin`. The last branch is never taken: it is where `U` is inferred. */
export type CrossJoinSide<T, U, Suffix, Table> = [Suffix] extends [string | undefined]
  ? IfNamesDiffer<T, U, "inner", Suffix, Table>
  : Table;

type UnmatchedFields<T, Keys, Name extends keyof T = keyof T> = Name extends Keys
  ? never
  : Field<Name, T[Name] | null>;

type RightFields<T, U, Keys, Suffix, Unmatched, Name extends keyof U = keyof U> = Name extends Keys
  ? never
  : Field<
      Name extends keyof T ? `${Name & string}${SuffixText<Suffix>}` : Name,
      U[Name] | Unmatched
    >;

type EitherKey<T, U, Key> = Key extends keyof T & keyof U
  ? Field<Key, Merged<T[Key] | U[Key]>>
  : never;

type JoinedFields<T, U, Keys, How, Suffix> = [How] extends ["full"]
  ? EitherKey<T, U, Keys> | UnmatchedFields<T, Keys> | RightFields<T, U, Keys, Suffix, null>
  : [How] extends ["right"]
    ? | FieldsOf<U, Keys & keyof U>
      | UnmatchedFields<T, Keys>
      | RightFields<T, U, Keys, Suffix, never>
    : FieldsOf<T> | RightFields<T, U, Keys, Suffix, [How] extends ["left"] ? null : never>;

/** The row of a join. The side that an outer join may not match can be null. */
export type Joined<T, U, On, How, Suffix> =
  KeepsLeftAlone<How> extends true
    ? T
    : T extends unknown
      ? U extends unknown
        ? RowFrom<JoinedFields<T, U, KeysIn<On>, How, Suffix>>
        : never
      : never;
