// Aggregates that SQL can give an order, with WITHIN GROUP.
import { UnsupportedError } from "../../errors/errors.js";
import { termKey } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { orderKey } from "../../sql/duckdb/order-key.js";
import { present } from "../aggregates.js";
import { type CallSite, define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";

const kind = "aggregate";
const flag = param.constant(param.boolean);
const delimiter = param.constant(param.stringOrBinary);

const isSet = (operand: Operand | undefined): boolean =>
  operand?.term.kind === "constant" && operand.term.value === true;

/** Of several most frequent values, DuckDB takes the one that it met first. */
const sortedMode = (value: Operand, order: string, call: CallSite): string =>
  `list_mode(list_sort(${call.aggregate("list", [value], present(value))}, ${order}))`;

function joined(
  value: Operand,
  between: Operand | undefined,
  order: string,
  call: CallSite,
): string {
  if (value.type.kind === "binary" || between?.type.kind === "binary") {
    throw new UnsupportedError({ message: "listagg of binary values runs only on a cluster." });
  }
  return call.aggregate("string_agg", [value, `coalesce(${between ?? "NULL"}, '')${order}`]);
}

const direction = (descending: Operand, nullsFirst: Operand): string =>
  `${isSet(descending) ? "DESC" : "ASC"} NULLS ${isSet(nullsFirst) ? "FIRST" : "LAST"}`;

export const orderedAggregates: readonly FunctionEntry[] = [
  define({
    name: "mode",
    kind,
    summary: "The most frequent value. Of several it is any, or with `deterministic` the least.",
    params: [param.orderable, param.optional(flag)],
    returns: ([value]) => value.type,
    display: ([value, deterministic]) =>
      deterministic === "true" ? `mode() WITHIN GROUP (ORDER BY ${value} DESC)` : `mode(${value})`,
    duckdb: ([value, deterministic], call) =>
      isSet(deterministic)
        ? sortedMode(value, "'ASC', 'NULLS FIRST'", call)
        : call.aggregate("mode", [value]),
  }),
  define({
    name: "greatest_mode",
    kind,
    summary: "The greatest of the most frequent values.",
    internal: true,
    params: [param.orderable],
    returns: ([value]) => value.type,
    display: ([value]) => `mode() WITHIN GROUP (ORDER BY ${value})`,
    duckdb: ([value], call) => sortedMode(value, "'DESC', 'NULLS LAST'", call),
    spark: ([value], call) => call.aggregate("mode() WITHIN GROUP ", [`ORDER BY ${value} DESC`]),
  }),
  define({
    name: "listagg",
    aliases: ["string_agg"],
    kind,
    summary: "The values that are not null, joined in no given order, with a delimiter if given.",
    embeddedLimits: "Binary values are not supported, and `WITHIN GROUP` takes one sort key.",
    params: [param.stringOrBinary, param.optional(delimiter)],
    returns: ([value]) => value.type,
    display: ([value, between = "NULL"], calledAs) => `${calledAs}(${value}, ${between})`,
    duckdb: ([value, between], call) => joined(value, between, "", call),
  }),
  define({
    name: "ordered_listagg",
    kind,
    summary: "`listagg` by a sort key, which may descend and may put nulls first.",
    internal: true,
    params: [param.stringOrBinary, delimiter, param.orderable, flag, flag],
    returns: ([value]) => value.type,
    nullable: true,
    duckdb: ([value, between, key, descending, nullsFirst], call) => {
      if (call.clauses?.distinct === true && termKey(key.term) !== termKey(value.term)) {
        throw new UnsupportedError({
          message: "listagg with DISTINCT can be ordered only by its own strings.",
        });
      }
      const order = ` ORDER BY ${orderKey(`${key}`, key.type)} ${direction(descending, nullsFirst)}`;
      return joined(value, between, order, call);
    },
    spark: ([value, between, key, descending, nullsFirst], call) =>
      call.aggregate("listagg", [
        value,
        `${between}) WITHIN GROUP (ORDER BY ${key} ${direction(descending, nullsFirst)}`,
      ]),
  }),
];
