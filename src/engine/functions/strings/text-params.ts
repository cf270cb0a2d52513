import type { Term } from "../../plan/term.js";
import type { DataType } from "../../types/data-type.js";
import type { Param } from "../entry.js";
import * as param from "../params.js";

/** What a function that no value can make fail has in its entry. */
export const total = { kind: "scalar", neverFails: true } as const;

/** Binary, or a string that stands for its bytes in UTF-8. */
export const bytes: Param = {
  expects: "a string or binary",
  accept: (type) =>
    ["string", "binary", "null"].includes(type.kind)
      ? param.stringOrBinary.accept(type)
      : undefined,
};

/** A `unify` rule: the arguments from `start` to `end` are strings, unless all are binary. */
export const allBinaryOrStrings =
  (start = 0, end = Infinity) =>
  (args: readonly (Term | undefined)[]): DataType[] => {
    const given = args.flatMap((arg) => arg?.type ?? []);
    if (given.slice(start, end).every((type) => type.kind === "binary")) return given;
    return given.map((type, i) => (i >= start && i < end && param.string.accept(type)) || type);
  };
