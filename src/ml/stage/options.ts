import type { Problem } from "../../typed/rows/problem.js";

/** The column that `Given` names under `Key`. It is a union if that depends on a run-time value. */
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
 * The arguments of a stage whose parameters all have defaults. The compiler infers the whole
 * object, since a lone optional name would lose an `undefined` that selects the default.
 */
export type OptionalArguments<Given, Options> =
  Record<never, never> extends Given
    ? [options?: KnownOptions<Given, Options>]
    : [options: KnownOptions<Given, Options>];
