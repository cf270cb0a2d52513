import type { DropnaOptions } from "../../engine/api/data-frame.js";
import type { WithoutNulls } from "../rows/fields.js";
import type { ExistingName, NotOneName } from "../rows/names.js";
import type { Expected, Problem } from "../rows/problem.js";

/** The parameters of `dropna`: column names, then perhaps options. */
export type DropArguments<T, Args extends readonly unknown[]> = {
  [I in keyof Args]: number extends Args["length"]
    ? string extends Args[number]
      ? Expected<NotOneName, keyof T>
      : Problem<"A list of names must be a tuple: add `as const`.">
    : [Args[I]] extends [string]
      ? ExistingName<T, Args[I]>
      : Args extends readonly [...string[], DropnaOptions]
        ? Args[I]
        : Problem<"Options come once, after the names.">;
};

/** Whether the options, if any, let no null stay. */
type DropsAll<Args extends readonly unknown[]> =
  Exclude<Args[number], string> extends infer Options
    ? [Options] extends [{ readonly how?: "any"; readonly thresh?: never }]
      ? true
      : false
    : never;

/** The row after `dropna`. */
export type AfterDrop<T, Args extends readonly unknown[]> =
  DropsAll<Args> extends true
    ? WithoutNulls<
        T,
        [Extract<Args[number], string>] extends [never]
          ? PropertyKey
          : Extract<Args[number], string>
      >
    : T;
