import { allFunctions } from "../functions/catalogue.js";
import type { FunctionEntry, Param } from "../functions/entry.js";
import { call, type Expression, lambda, variable } from "../plan/expression.js";
import { expressionOf, UntypedColumn } from "./column.js";
import { handWritten } from "./hand-written-functions.js";
import { nameOrValue } from "./name-or-value.js";
import { nestedFunctions } from "./nested-functions.js";
import { nullSkippingFunctions } from "./window-functions.js";

type ColumnFunction = (...args: unknown[]) => UntypedColumn;

export const camelCase = (name: string): string =>
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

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

/** What `f` is at run time: every function that the catalogue offers, in camelCase. */
export const functions: typeof handWritten & Readonly<Record<string, unknown>> = Object.freeze({
  ...Object.fromEntries(
    allFunctions
      .filter((entry) => entry.internal !== true)
      .map((entry) => [camelCase(entry.name), fromEntry(entry)]),
  ),
  ...handWritten,
  ...nestedFunctions,
  ...nullSkippingFunctions,
});
