import { allFunctions } from "../functions/catalogue.js";
import type { FunctionEntry, Param } from "../functions/entry.js";
import { call, column, type Expression, lambda, star, variable } from "../plan/expression.js";
import { type ColumnLike, expressionOf, UntypedColumn, UntypedWhen } from "./column.js";
import { nullSkippingFunctions } from "./window-functions.js";

type ColumnFunction = (...args: unknown[]) => UntypedColumn;

export const camelCase = (name: string): string =>
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export const nameOrValue = (arg: unknown): Expression =>
  typeof arg === "string" ? column(arg, false) : expressionOf(arg);

function argumentOf(param: Param | undefined, arg: unknown): Expression {
  if (param?.lambda === undefined || typeof arg !== "function") {
    return param?.takesValue === true ? expressionOf(arg) : nameOrValue(arg);
  }
  const params = ["x", "y", "z"].slice(0, param.lambda.most).map(variable);
  const body = (arg as (...columns: UntypedColumn[]) => unknown)(
    ...params.map((each) => new UntypedColumn(each)),
  );
  return lambda(params, expressionOf(body));
}

function fromEntry({ name, params, rest }: FunctionEntry): ColumnFunction {
  return (...given) => {
    const last = given.findLastIndex((arg, i) => arg !== undefined || !mayBeLeftOut(params[i]));
    const args = given.slice(0, last + 1).map((arg, i) => argumentOf(params[i] ?? rest, arg));
    return new UntypedColumn(call(name, ...args));
  };
}

const mayBeLeftOut = (param: Param | undefined): boolean =>
  param?.optional === true || param?.default !== undefined;

/** The functions whose spelling in a program is not their spelling in SQL. */
const handWritten = {
  col: (name: string): UntypedColumn =>
    new UntypedColumn(name === "*" ? star : column(name, false)),

  lit: (value: unknown): UntypedColumn => new UntypedColumn(expressionOf(value)),

  when: (condition: ColumnLike, value: unknown): UntypedWhen =>
    new UntypedWhen([]).when(condition, value),

  count: (...args: unknown[]): UntypedColumn =>
    new UntypedColumn(
      args.length === 0 || args[0] === "*"
        ? call("count_rows")
        : call("count", ...args.map(nameOrValue)),
    ),

  countDistinct: (...args: unknown[]): UntypedColumn =>
    new UntypedColumn({ ...call("count", ...args.map(nameOrValue)), distinct: true }),
};

/** What `f` is at run time: every function that the catalogue offers, in camelCase. */
export const functions: typeof handWritten & Readonly<Record<string, unknown>> = Object.freeze({
  ...Object.fromEntries(
    allFunctions
      .filter((entry) => entry.internal !== true)
      .map((entry) => [camelCase(entry.name), fromEntry(entry)]),
  ),
  ...handWritten,
  ...nullSkippingFunctions,
});
