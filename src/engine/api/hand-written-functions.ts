import { requireName } from "../errors/wrong-argument.js";
import { parseExpression } from "../parser/parse.js";
import { call, column, star } from "../plan/expression.js";
import { type ColumnLike, expressionOf, UntypedColumn, UntypedWhen } from "./column.js";
import { nameOrValue } from "./name-or-value.js";

/** The functions whose spelling in a program is not their spelling in SQL. */
export const handWritten = {
  col: (name: string): UntypedColumn =>
    new UntypedColumn(name === "*" ? star : column(requireName(name), false)),

  expr: (text: string): UntypedColumn => new UntypedColumn(parseExpression(text)),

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
