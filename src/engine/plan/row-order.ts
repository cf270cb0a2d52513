import type { Relation } from "./relation.js";
import { inputsFirst } from "./traverse.js";

/** Whether every run of a plan gives the same rows in the same order, however many threads run. */
export function hasRepeatableOrder(plan: Relation): boolean {
  return inputsFirst(plan).every(keepsOrderRepeatable);
}

function keepsOrderRepeatable(node: Relation): boolean {
  switch (node.kind) {
    // A catalog table may be a view of any query, or a database that scans in any order.
    case "read":
      return node.source.format !== "table";
    case "local":
    case "range":
    case "conform":
    case "project":
    case "withColumns":
    case "drop":
    case "rename":
    case "filter":
    case "limit":
    case "dropNulls":
    case "fillNulls":
    case "sample":
    case "describe":
    case "prettyStrings":
    case "sortByAll":
    case "cache":
      return true;
    case "generated":
      return node.repeatable;
    // Groups come in any order, and ties sort in any order.
    case "aggregate":
    case "sort":
      return false;
  }
}
