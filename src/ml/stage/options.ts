import type { Problem } from "../../typed/rows/problem.js";

/**
 * The column that `Given` names under `Key`: a union, if that depends on a run-time value. A stage
 * with default names infers its whole options, as a lone optional name would lose an `undefined`.
 */
export type NameIn<Given, Key extends string, Default extends string> = Given extends unknown
  ? Key extends keyof Given
    ? Extract<Given[Key], string> | (undefined extends Given[Key] ? Default : never)
    : Default
  : never;

/** `Given`, if it has no key that `Options` lacks. */
export type KnownOptions<Given, Options> = Given & {
  readonly [
    Key in Exclude<keyof Given, keyof Options>
  ]: Problem<`There is no parameter '${Key & string}'.`>;
};

/**
 * The column names in `Given`. The compiler compares two stages that have a member of this type by
 * their members, not by `Given`, so stages that differ only in their numbers have one type.
 */
export type NamesIn<Given> = { [Key in keyof Given as Key & `${string}Col`]-?: Given[Key] };
