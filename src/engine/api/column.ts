import { AnalysisError } from "../errors/errors.js";
import { requireKnownOptions } from "../errors/known-options.js";
import { requireArray, requireName } from "../errors/wrong-argument.js";
import * as plan from "../plan/expression.js";
import { requireShallow } from "../plan/nesting.js";
import { types } from "../types/data-type.js";
import { typeOfValue } from "../types/infer-type.js";
import { parseTypeName } from "../types/type-name.js";
import { requireNoExtra } from "./extra-arguments.js";
import { snapshot } from "./snapshot.js";
import { overWindow, type UntypedWindow } from "./window-spec.js";

/** Any column, typed or not. */
export interface ColumnLike {
  readonly "~expression": plan.Expression;
}

/** A column and a direction, for `orderBy`. */
export interface SortOrder {
  readonly "~sortKey": plan.SortKey;
}

export interface SortOptions {
  /** Where nulls go. As in Spark, they are first going up and last going down. */
  readonly nulls?: "first" | "last";
}

export const isColumn = (value: unknown): value is ColumnLike => value instanceof UntypedColumn;

export function literalOf(value: unknown): plan.Literal {
  if (value === undefined) {
    throw new AnalysisError({ message: "Expected a column or a value, but got undefined." });
  }
  const type = typeOfValue(value);
  return { guessed: true, ...plan.literal(snapshot(value, type), type) };
}

/** A column's expression, or else a literal of the value. */
export const expressionOf = (value: unknown): plan.Expression =>
  isColumn(value) ? value["~expression"] : literalOf(value);

/** A column whose name and type are checked only when the query runs. Operands may be values. */
export class UntypedColumn implements ColumnLike {
  readonly "~expression": plan.Expression;

  constructor(expression: plan.Expression) {
    this["~expression"] = requireShallow(expression);
  }

  /** `this + other`. */
  add(other: unknown): UntypedColumn {
    return this.#call("+", other);
  }

  /** `this - other`. */
  sub(other: unknown): UntypedColumn {
    return this.#call("-", other);
  }

  /** `this * other`. */
  mul(other: unknown): UntypedColumn {
    return this.#call("*", other);
  }

  /** `this / other`, with its fraction. Dividing by zero is an error. */
  div(other: unknown): UntypedColumn {
    return this.#call("/", other);
  }

  /** The remainder, which has the sign of `this`. */
  mod(other: unknown): UntypedColumn {
    return this.#call("%", other);
  }

  /** `-this`. */
  neg(): UntypedColumn {
    return this.#call("negative");
  }

  /** Whether the two are equal. Null if either is. */
  eq(other: unknown): UntypedColumn {
    return this.#call("=", other);
  }

  /** Whether the two are equal, where null equals null. Never null. */
  eqNullSafe(other: unknown): UntypedColumn {
    return this.#call("<=>", other);
  }

  /** Whether the two differ. Null if either is. */
  neq(other: unknown): UntypedColumn {
    return this.#call("!=", other);
  }

  /** `this < other`. */
  lt(other: unknown): UntypedColumn {
    return this.#call("<", other);
  }

  /** `this <= other`. */
  lte(other: unknown): UntypedColumn {
    return this.#call("<=", other);
  }

  /** `this > other`. */
  gt(other: unknown): UntypedColumn {
    return this.#call(">", other);
  }

  /** `this >= other`. */
  gte(other: unknown): UntypedColumn {
    return this.#call(">=", other);
  }

  /** Whether both hold. Use this, not `&&`, which would drop a condition. */
  and(other: unknown): UntypedColumn {
    requireNoExtra("and", arguments.length);
    return this.#call("and", other);
  }

  /** Whether either holds. Use this, not `||`, which would drop a condition. */
  or(other: unknown): UntypedColumn {
    requireNoExtra("or", arguments.length);
    return this.#call("or", other);
  }

  /** The opposite. Null stays null. */
  not(): UntypedColumn {
    return this.#call("not");
  }

  /** Whether the value is null. */
  isNull(): UntypedColumn {
    return this.#call("isnull");
  }

  /** Whether the value is not null. */
  isNotNull(): UntypedColumn {
    return this.#call("isnotnull");
  }

  /** Whether the value lies between the bounds, both included. */
  between(lower: unknown, upper: unknown): UntypedColumn {
    return this.gte(lower).and(this.lte(upper));
  }

  /** Whether the value equals one of `values`. */
  isin(values: readonly unknown[]): UntypedColumn {
    requireArray("The values of isin", values);
    if (values.length === 0) return new UntypedColumn(plan.literal(false, types.boolean));
    const args = [this["~expression"], ...values.map(expressionOf)];
    return new UntypedColumn({ kind: "call", name: "in", args });
  }

  /** Whether the text matches a SQL pattern, where `%` is any run of characters and `_` any one. */
  like(pattern: unknown): UntypedColumn {
    return this.#call("like", pattern);
  }

  /** Whether a Java regular expression matches anywhere in the text. */
  rlike(pattern: unknown): UntypedColumn {
    return this.#call("rlike", pattern);
  }

  /** Whether the text starts with `prefix`. */
  startsWith(prefix: unknown): UntypedColumn {
    return this.#call("startswith", prefix);
  }

  /** Whether the text ends with `suffix`. */
  endsWith(suffix: unknown): UntypedColumn {
    return this.#call("endswith", suffix);
  }

  /** Whether the text contains `part`. */
  contains(part: unknown): UntypedColumn {
    return this.#call("contains", part);
  }

  /** A field of a struct. */
  getField(name: string): UntypedColumn {
    return this.#call("get_field", name);
  }

  /** An array's element by its index from 0, which must be there, or a map's value by its key. */
  getItem(key: unknown): UntypedColumn {
    return this.#call("get_item", key);
  }

  /**
   * Computes this aggregate or window function for each row, over a window of rows.
   * @example f.sum("price").over({ partitionBy: "shop", orderBy: "day", rowsBetween: [-6, 0] })
   */
  over(window: UntypedWindow = {}): UntypedColumn {
    return new UntypedColumn(overWindow(this["~expression"], window));
  }

  /** Converts to a type, such as `"float"`. A value that does not fit is an error. */
  cast(type: string): UntypedColumn {
    return new UntypedColumn(plan.totalCast(this["~expression"], parseTypeName(type)));
  }

  /** Converts to a type. A value that does not fit becomes null. */
  tryCast(type: string): UntypedColumn {
    return new UntypedColumn(plan.cast(this["~expression"], parseTypeName(type), "try"));
  }

  /** Names the column that this makes. */
  alias(name: string): UntypedColumn {
    return new UntypedColumn(named(this["~expression"], name));
  }

  /** Smallest first, for `orderBy`. */
  asc(options: SortOptions = {}): SortOrder {
    return this.#order("asc", options);
  }

  /** Largest first, for `orderBy`. */
  desc(options: SortOptions = {}): SortOrder {
    return this.#order("desc", options);
  }

  /** Catches `c.age > 30` and `c.age + 1`, which JavaScript would compute from the object. */
  [Symbol.toPrimitive](): never {
    throw new AnalysisError({
      message:
        "JavaScript's operators do not work on a column. Use its methods, such as gt and add.",
    });
  }

  #order(direction: "asc" | "desc", options: SortOptions): SortOrder {
    requireKnownOptions(direction, options, ["nulls"]);
    const descending = direction === "desc";
    const { nulls = descending ? "last" : "first" } = options;
    if (!["first", "last"].includes(nulls)) {
      throw new AnalysisError({ message: `${direction}'s nulls must be "first" or "last".` });
    }
    return { "~sortKey": { by: this["~expression"], descending, nullsFirst: nulls === "first" } };
  }

  #call(name: string, ...others: unknown[]): UntypedColumn {
    return new UntypedColumn(plan.call(name, this["~expression"], ...others.map(expressionOf)));
  }
}

/** Gives an expression a name, in place of any that it has. */
export const named = (expression: plan.Expression, name: string): plan.Alias =>
  plan.alias(expression.kind === "alias" ? expression.args[0] : expression, requireName(name));

/** A chain of conditions. It is null where none holds, unless `otherwise` ends it. */
export class UntypedWhen extends UntypedColumn {
  readonly #branches: readonly plan.Expression[];

  constructor(branches: readonly plan.Expression[]) {
    super(plan.caseOf(...branches, plan.literal(null, types.null)));
    this.#branches = branches;
  }

  /** The result where no earlier condition holds and this one does. */
  when(condition: ColumnLike, value: unknown): UntypedWhen {
    return new UntypedWhen([...this.#branches, expressionOf(condition), expressionOf(value)]);
  }

  /** The result where no condition holds. */
  otherwise(value: unknown): UntypedColumn {
    return new UntypedColumn(plan.caseOf(...this.#branches, expressionOf(value)));
  }
}
