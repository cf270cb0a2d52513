import { AnalysisError } from "../errors/errors.js";
import { call, type Expression, literal } from "../plan/expression.js";
import { types } from "../types/data-type.js";
import { expressionOf, isColumn, UntypedColumn } from "./column.js";
import { nameOrValue } from "./name-or-value.js";

/** An object's keys and columns in turn. */
function namedColumns(who: string, columns: unknown): Expression[] {
  const isObject = typeof columns === "object" && columns !== null;
  if (!isObject || isColumn(columns) || Array.isArray(columns)) {
    throw new AnalysisError({
      message: `f.${who} takes an object that names each field, as in f.${who}({ a: c.x, b: c.y }).`,
    });
  }
  return Object.entries(columns).flatMap(([name, value]) => [
    literal(name, types.string),
    nameOrValue(value),
  ]);
}

const isPair = (entry: unknown): entry is unknown[] => Array.isArray(entry) && entry.length === 2;

/** The constructors whose arguments have a shape in a program that they lack in SQL. */
export const nestedFunctions = {
  struct: (fields: unknown): UntypedColumn =>
    new UntypedColumn(call("named_struct", ...namedColumns("struct", fields))),

  arraysZip: (arrays: unknown): UntypedColumn =>
    new UntypedColumn(call("named_arrays_zip", ...namedColumns("arraysZip", arrays))),

  mapFromEntries: (entries: unknown): UntypedColumn =>
    new UntypedColumn(call("map_from_named_entries", nameOrValue(entries))),

  map(entries: unknown): UntypedColumn {
    if (Array.isArray(entries) && entries.every(isPair)) {
      return new UntypedColumn(call("map", ...entries.flat().map(expressionOf)));
    }
    throw new AnalysisError({
      message: 'f.map takes a list of pairs, as new Map does: f.map([["a", c.x], ["b", c.y]]).',
    });
  },
};
