import type { Field, Only } from "../rows/fields.js";
import type { Differ, Merged } from "../rows/merge.js";
import type { ExistingNames, IsUnion, OneName } from "../rows/names.js";
import type { Outcomes, Problem, Verdict } from "../rows/problem.js";

type Names = readonly string[];

/** The columns that become rows. */
type Stacked<T, Ids extends Names, Values> = keyof T &
  ([Values] extends [Names] ? Values[number] : Exclude<keyof T, Ids[number]>);

type NameOr<Given, Default> = Given extends string ? Given : Default;

type ValueProblems<T, Name extends keyof T> = [Name] extends [never]
  ? "unpivot needs a column of values."
  : [Differ<T[Name]>] extends [never]
    ? never
    : "The columns of values must be of one type. Cast them.";

type Problems<T, Ids extends Names, Values, Variable, Value> =
  | ValueProblems<T, Stacked<T, Ids, Values>>
  | `The result would have two columns named '${((Variable | Value) & Ids[number]) | (Variable & Value & string)}'.`;

interface Options<Ids, Values, Variable, Value> {
  /** The columns to keep on every row. */
  readonly ids: Ids;
  /** The columns to turn into rows. Default: all the others. */
  readonly values?: Values;
  /** The new column of names. Default: `"variable"`. */
  readonly variableColumnName?: Variable;
  /** The new column of values. Default: `"value"`. */
  readonly valueColumnName?: Value;
}

type NotSure = Problem<"This option must be one fixed value, since the row type depends on it.">;

type ColumnList<T, Given> = [IsUnion<Given>] extends [never]
  ? Given extends Names
    ? ExistingNames<T, Given>
    : undefined
  : NotSure;

type NewName<Given> = [IsUnion<Given>] extends [never]
  ? Given extends string
    ? OneName<Given>
    : undefined
  : NotSure;

type Sound<T, Ids extends Names, Values, Variable, Value> = Outcomes<
  unknown,
  Problems<T, Ids, Values, Variable, Value>
>[T extends unknown
  ? string extends Ids[number] | Variable | Value
    ? "ok"
    : [Exclude<Ids[number] | (Values & Names)[number], keyof T>] extends [never]
      ? Verdict<Problems<T, Ids, Values, Variable, Value>>
      : "ok"
  : never];

/** The options of `unpivot`. The last branch is never taken: it is where they are inferred. */
export type UnpivotOptions<T, Ids extends Names, Values, Variable, Value> = [Ids] extends [Names]
  ? NoInfer<
      Options<
        ColumnList<T, Ids> &
          Sound<T, Ids, Values, NameOr<Variable, "variable">, NameOr<Value, "value">>,
        ColumnList<T, Values>,
        NewName<Variable>,
        NewName<Value>
      >
    >
  : { ids: Ids; values: Values; variableColumnName: Variable; valueColumnName: Value };

/** The row after `unpivot`. */
export type Unpivoted<T, Ids extends Names, Values, Variable, Value> = T extends unknown
  ? Only<
      T,
      Ids[number],
      | Field<NameOr<Variable, "variable">, Stacked<T, Ids, Values>>
      | Field<NameOr<Value, "value">, Merged<T[Stacked<T, Ids, Values>]>>
    >
  : never;
