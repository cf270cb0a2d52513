import type { UntypedWhen } from "../../engine/api/column.js";
import type { Column } from "../columns/column.js";
import type { IfTyped, Kind, KindOf, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { Alike, NullIn, Widened } from "../columns/values.js";
import type { Problem } from "../rows/problem.js";
import type { Plain } from "./basics.js";
import type { ColumnOf, Named } from "./signatures.js";

type OneType = "All results must be of one type. Cast them.";

type Condition<Why extends string> = Typed<boolean | null> | Untyped | Problem<Why>;
type NeedsCondition = "A condition must be a boolean column.";

/** The values that can join `V` in one column. Beside nulls alone, any can. */
type Beside<V> = Alike<V> | null | ([V & {}] extends [never] ? Plain | object : never);

/** A result that can join the results `V`. */
type Branch<Why extends string, V> =
  (Beside<V> & Plain) | Typed<Beside<V>> | Untyped | Problem<Why>;

/** A result's values. Plain strings stay literal, so that branches make an enum. */
type BranchValue<Result> = Result extends { readonly "~value": infer V }
  ? V
  : Result extends string
    ? Result
    : Widened<Result>;

type NextCase<V, K extends Kind, C, R> = IfTyped<
  C | R,
  When<V | BranchValue<R>, K | KindOf<C | R>>,
  UntypedWhen
>;

/** Cases whose results are `V`. As a column, it is null where no condition holds. */
export interface When<out V, out K extends Kind = "row"> extends Column<V | null, K> {
  readonly "~results": V;
  /** Adds a case, for rows that no earlier one took. */
  when<Earlier, C extends Condition<NeedsCondition>, const R extends Branch<OneType, Earlier>>(
    this: { readonly "~results": Earlier },
    condition: C,
    result: R,
  ): NextCase<V, K, C, R>;
  /** The result when no condition holds. */
  otherwise<Earlier, const R extends Branch<OneType, Earlier>>(
    this: { readonly "~results": Earlier },
    result: R,
  ): IfTyped<R, Column<V | BranchValue<R>, K | KindOf<R>>>;
}

/** `null` if every one of `Args` can be null. */
type NullInAll<Args> = Args extends readonly [infer First, ...infer Rest]
  ? NullIn<ValueOf<First>> & NullInAll<Rest>
  : null;

/** What can follow `First` in `coalesce`. */
type Fallback<First> = IfTyped<
  Named<First>,
  Branch<OneType, ValueOf<First>> | string,
  ColumnOf<unknown> | Plain
>;

/** Functions that choose between values. */
export interface ConditionalFunctions {
  /**
   * `result` where the condition holds. Add cases with `.when` and a default with `.otherwise`.
   *
   * @example
   * f.when(c.age.lt(18), "child").otherwise("adult"); // Column<"child" | "adult">
   */
  readonly when: <
    C extends Condition<NeedsCondition>,
    const R extends Plain | Typed<unknown> | Untyped,
  >(
    condition: C,
    result: R,
  ) => NextCase<never, never, C, R>;
  /** The first value that is not null. A string names a column: for a constant, use `f.lit`. */
  readonly coalesce: <First extends ColumnOf<unknown>, Rest extends Fallback<First>[]>(
    first: First,
    ...rest: Rest
  ) => IfTyped<
    Named<First | Rest[number]>,
    Column<
      Exclude<BranchValue<First | Rest[number]>, null> | NullInAll<[First, ...Rest]>,
      KindOf<First | Rest[number]>
    >
  >;
}
