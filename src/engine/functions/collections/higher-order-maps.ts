import { defined } from "../../errors/defined.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { applied } from "../../sql/duckdb/apply-lambda.js";
import { bind, bindAll, mapList } from "../../sql/duckdb/binding.js";
import { distinct, filterList, mapFrom } from "../../sql/duckdb/lists.js";
import { mapOf } from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { callback, entrySlots, slotsOf } from "./lambda-params.js";
import * as nested from "./nested-params.js";

const ofEntry = (result: Param): Param => callback(result, 2, 2, entrySlots);

const ofOneMap = {
  kind: "scalar",
  nullable: ([items]: readonly [Term, ...Term[]]) => items.nullable,
} as const;

const onEntry =
  (fn: Operand) =>
  (entry: string): string =>
    applied(fn, [`${entry}['key']`, `${entry}['value']`]);

export const higherOrderMapFunctions: readonly FunctionEntry[] = [
  define({
    ...ofOneMap,
    name: "map_filter",
    summary: "The entries of a map for which a function of the key and the value holds.",
    neverFails: true,
    params: [nested.map, ofEntry(param.boolean)],
    returns: ([items]) => items.type,
    duckdb: ([items, keep]) =>
      `map_from_entries(${filterList(`map_entries(${items})`, onEntry(keep))})`,
  }),
  define({
    ...ofOneMap,
    name: "transform_keys",
    summary: "A map with a function of each key and value in place of the key.",
    params: [nested.map, ofEntry(nested.mapKey)],
    returns: ([items, change]) => ({ ...nested.mapType(items), key: change.type }),
    duckdb: ([items, change]) =>
      mapFrom(
        mapList(`map_entries(${items})`, onEntry(change)),
        `map_values(${items})`,
        change.type,
      ),
  }),
  define({
    ...ofOneMap,
    name: "transform_values",
    summary: "A map with a function of each key and value in place of the value.",
    neverFails: true,
    params: [nested.map, ofEntry(param.anything)],
    returns: ([items, change]) => mapOf(nested.mapType(items).key, change.type, change.nullable),
    duckdb: ([items, change]) =>
      `map(map_keys(${items}), ${mapList(`map_entries(${items})`, onEntry(change))})`,
  }),
  define({
    name: "map_zip_with",
    kind: "scalar",
    summary: "For each key of either map, a function of it and its two values, null where absent.",
    neverFails: true,
    params: [nested.map, nested.map, callback(param.anything, 3, 3, entrySlots)],
    unify: ([left, right, merge]) =>
      [left, right].map(({ type }) => ({
        ...nested.mapType({ type: nested.map.accept(type) ?? type }),
        key: defined(slotsOf(merge)[0]).type,
      })),
    returns: ([left, , merge]) => mapOf(nested.mapType(left).key, merge.type, merge.nullable),
    nullable: ([left, right]) => left.nullable || right.nullable,
    duckdb: ([left, right, merge]) =>
      bindAll({ a: `${left}`, b: `${right}` }, ({ a, b }) =>
        bind(bind(`map_keys(${a}) || map_keys(${b})`, distinct), (keys) => {
          const merged = (key: string): string =>
            applied(merge, [key, ...[a, b].map((map) => `map_extract_value(${map}, ${key})`)]);
          return `map(${keys}, ${mapList(keys, merged)})`;
        }),
      ),
  }),
];
