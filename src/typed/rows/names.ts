import type { NearestName } from "./nearest-name.js";
import type { Expected, Problem } from "./problem.js";

export type NotOneName = "A column name must be one string literal. For others, use toDF().";

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it fits only a type that requires no key
type NoKeys = {};

/** `true` for a union, and otherwise `never`. */
export type IsUnion<Member, Whole = Member> = Member extends unknown
  ? [Whole] extends [Member]
    ? never
    : true
  : never;

/** `true` for `string` and for patterns such as `x${number}`, and otherwise `never`. */
export type IsOpen<Name extends PropertyKey> = NoKeys extends Record<Name, unknown> ? true : never;

/** A parameter that takes any one string literal. */
export type OneName<Name extends string> = [IsOpen<Name> | IsUnion<Name>] extends [never]
  ? Name
  : Problem<NotOneName>;

/** The sentence for a name that is none of `Names`. */
export type NoColumn<Name extends string, Names> = [NearestName<Name, Names>] extends [never]
  ? `No column named '${Name}'.`
  : `No column named '${Name}'. Did you mean '${NearestName<Name, Names>}'?`;

/**
 * `Given`, if it is one of `Choices`. Both members mean the same: the first works on a generic
 * row, and the second lets the compiler infer `Given` when there is only one choice.
 */
export type Among<Given, Choices> = (Given & Choices) | (Given extends Choices ? Given : never);

/** `never` if `T` has this column, and otherwise the problem. */
export type IfMissing<T, Name extends string> = Name extends keyof T
  ? never
  : Problem<NoColumn<Name, keyof T>>;

/** A parameter that takes the name of one column of `T`. Its first branch feeds completion. */
export type ExistingName<T, Name extends string> = string extends Name
  ? Expected<NotOneName, keyof T>
  : [IsOpen<Name> | IsUnion<Name>] extends [never]
    ? Among<Name, keyof T> | IfMissing<T, Name>
    : Problem<NotOneName>;

/** The names that a list holds twice, or that are among `Seen`. */
export type Repeated<Names, Seen, Found = never> = Names extends readonly [
  infer Name,
  ...infer Rest,
]
  ? Repeated<Rest, Seen | Name, Found | (Name & Seen)>
  : Found;

type EachExisting<T, Names extends readonly string[], Twice> = {
  [I in keyof Names]: number extends Names["length"]
    ? string extends Names[number]
      ? Expected<NotOneName, keyof T>
      : Problem<"A list of names must be a tuple: add `as const`.">
    : [Names[I]] extends [Twice]
      ? Problem<`Column '${Names[I]}' is named twice.`>
      : ExistingName<T, Names[I]>;
};

/** Rest parameters that take different columns of `T`, none of them among `Taken`. */
export type ExistingNames<T, Names extends readonly string[], Taken = never> = EachExisting<
  T,
  Names,
  Repeated<Names, Taken>
>;

type UnsureKeys<R, Key extends keyof R = keyof R> = Key extends symbol
  ? Key
  : NoKeys extends Pick<R, Key>
    ? Key
    : never;

/** The sentence for an object whose keys are computed or optional, and otherwise `never`. */
export type KeyProblems<R> = [UnsureKeys<R> | IsUnion<R>] extends [never]
  ? never
  : "Column names must be fixed keys, not computed or optional. For others, use toDF().";
