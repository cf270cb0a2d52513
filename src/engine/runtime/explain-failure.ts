import * as Effect from "effect/Effect";
import type { Found, Table } from "../backend/backend.js";
import { defined } from "../errors/defined.js";
import { SchemaError, type TypedsetError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import type { Violation } from "../plan/term.js";
import { VIOLATION_CLASS } from "../sql/compile-term.js";

const LONGEST_VALUE = 80;

/** Restates a query's failure in terms of the data that caused it, where that can be found. */
export const explainFailure = Effect.fnUntraced(function* (
  failure: TypedsetError,
  violations: ReadonlyMap<number, Violation>,
  tables: readonly Table[],
): Effect.fn.Return<never, TypedsetError> {
  let error = failure;
  for (const { uncover } of tables) if (uncover !== undefined) error = yield* uncover(error);
  const reported = error.errorClass === VIOLATION_CLASS && /(\d+)(?::(.*))?$/s.exec(error.message);
  const violation = reported ? violations.get(Number(reported[1])) : undefined;
  if (reported && violation !== undefined) {
    const text = reported[2] ?? null;
    const { findRowLine } = yield* Effect.promise(() => import("./made-row.js"));
    const row = yield* findRowLine(violation, spelt(violation, text), tables);
    return yield* refuse(violation, text, row);
  }
  for (const table of tables) {
    const diagnosis = table.diagnose === undefined ? undefined : yield* table.diagnose(error);
    if (diagnosis !== undefined) return yield* diagnosis;
  }
  return yield* error;
});

function locate(
  { origin, path = "" }: Violation,
  value: string | null,
): Effect.Effect<Found> | undefined {
  if (origin === undefined) return undefined;
  const { table, index } = origin;
  if (path === "") return table.locate?.(index, value);
  return table.locateWithin?.(defined(table.fields[index]).name + path, value);
}

/** An engine's text for a value, as JavaScript would write it. */
const spelt = ({ floating }: Violation, text: string | null): string | null =>
  text !== null && floating === true ? String(Number(text.replace(/inf$/, "Infinity"))) : text;

/** Fails with the `SchemaError` for a value, given as text, that broke a rule. `rowLine` ends it. */
export const refuse = Effect.fnUntraced(function* (
  violation: Violation,
  text: string | null,
  rowLine: string = "",
): Effect.fn.Return<never, SchemaError> {
  const { column, expected } = violation;
  const reported = spelt(violation, text);
  const location: Found = yield* locate(violation, reported) ?? Effect.succeed({});
  const value = reported === null ? null : (location.value ?? reported);
  const found =
    value === null
      ? "null. If values can be missing, declare the column .nullable()"
      : quoted(value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}...` : value);
  const { madeBy, subject } = violation.origin?.table ?? {};
  const place = [
    madeBy === undefined ? undefined : `the result of ${madeBy}`,
    location.file,
    location.line === undefined ? undefined : `line ${location.line}`,
    location.row === undefined ? undefined : `row ${location.row}`,
    subject ?? `column ${quoted(column)}`,
  ].filter((part) => part !== undefined);
  const message = `In ${place.join(", ")}: expected ${expected}, but found ${found}.${rowLine}`;
  return yield* new SchemaError({ ...location, message, column, value });
});
