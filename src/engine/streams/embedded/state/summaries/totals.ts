import { defined } from "../../../../errors/defined.js";
import { present } from "../../../../functions/aggregates.js";
import type { Application } from "../../../../plan/term.js";
import { storageType } from "../../../../sql/duckdb/storage-type.js";
import { fail } from "../../../../sql/duckdb/text.js";
import { isInterval } from "../../../../types/coercion.js";
import {
  type DataType,
  decimalOf,
  isFloating,
  MAX_DECIMAL_PRECISION,
  types,
} from "../../../../types/data-type.js";
import { combined, countOf, loweredOver, partOf, type Summary } from "./summary.js";

/** A total, or null if it does not fit its type. */
const added = (a: string, b: string, type: DataType): string =>
  `TRY(CAST(${a} + ${b} AS ${storageType(type)}))`;

function checked(a: string, b: string, type: DataType): string {
  const errorClass = isInterval(type) ? "INTERVAL_ARITHMETIC_OVERFLOW" : "ARITHMETIC_OVERFLOW";
  const failure = fail(errorClass, "A sum is too large for its type.");
  return `CASE WHEN ${added(a, b, type)} IS NULL THEN ${failure} ELSE ${added(a, b, type)} END`;
}

/** A count or a sum. The batch that makes it overflow fails, whether or not it gives the group. */
export const total = (call: Application): Summary =>
  combined(call, (a, b) => checked(a, b, call.type));

/** Merges a total and the count of its values. As in Spark, a total that overflowed stays null. */
const mergeTotals =
  (add: (a: string, b: string) => string): Summary["merge"] =>
  ([a, countA], [b, countB]) => [
    `CASE WHEN ${countA} = 0 THEN ${b} WHEN ${countB} = 0 THEN ${a} ELSE ${add(defined(a), defined(b))} END`,
    `${countA} + ${countB}`,
  ];

/** `try_sum`: the total, and the count of its values. */
export const lenientTotal = (call: Application): Summary => ({
  parts: [call, countOf(call, (args) => present(...args))],
  merge: mergeTotals((a, b) => added(a, b, call.type)),
  result: ([sum]) => defined(sum),
});

/** The mean of one argument: its total, exact unless it is floating, and the count of its values. */
export const meanOf =
  (index: number, overflow: "fails" | "null" = "fails") =>
  (call: Application): Summary => {
    const given = defined(call.args[index]).type;
    const type = isFloating(given)
      ? types.double
      : decimalOf(MAX_DECIMAL_PRECISION, given.kind === "decimal" ? given.scale : 0);
    return {
      parts: [
        partOf(call, type, (args, site) =>
          site.aggregate("sum", [defined(args[index])], present(...args)),
        ),
        countOf(call, (args) => present(...args)),
      ],
      merge: mergeTotals((a, b) => (overflow === "null" ? added : checked)(a, b, type)),
      result: ([sum, count]) => {
        const avg = `${defined(sum)} / ${defined(count)}`;
        return loweredOver(call, (name) => ({ sum, count, avg })[name]);
      },
    };
  };
