import { define, type FunctionEntry } from "../entry.js";
import * as nested from "./nested-params.js";

/** What `concat` means for arrays. */
export const concatArrays: FunctionEntry = define({
  name: "concat",
  kind: "scalar",
  summary: "The elements of several arrays, in order.",
  neverFails: true,
  params: [nested.array],
  rest: nested.array,
  unify: nested.arraysAlike,
  returns: nested.mergedType,
  duckdb: (args) => `(${args.join(" || ")})`,
});

/** What `reverse` means for an array. */
export const reverseArray: FunctionEntry = define({
  name: "reverse",
  kind: "scalar",
  summary: "An array's elements from the last to the first.",
  neverFails: true,
  params: [nested.array],
  returns: ([items]) => items.type,
  duckdb: "list_reverse",
});
