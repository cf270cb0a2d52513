import type { Field } from "../types/data-type.js";
import type { Expression } from "./expression.js";

/** The name by which a check's condition refers to the value under test. */
export const CHECKED_VALUE = "value";

/** A rule that the engine tests on every value of a column that is not null. */
export interface Check {
  /** Completes "expected ...", as in "a number of at least 0". */
  readonly expected: string;
  /** True for a good value. It reads one column, named by `CHECKED_VALUE`. */
  readonly condition: Expression;
  /** For a rule on the values inside a nested one, the way to them: an index of `innerTypes` a level. */
  readonly within?: readonly number[];
}

/** A rule that only JavaScript can test. It may tidy the value, within its type. */
export type Refinement = (
  value: unknown,
) => { readonly ok: true; readonly value: unknown } | { readonly ok: false; readonly why: string };

/** A column as a schema declares it, with the rules that its values must keep. */
export interface DeclaredField extends Field {
  readonly checks: readonly Check[];
  /** Never called with null. */
  readonly refine?: Refinement | undefined;
}
