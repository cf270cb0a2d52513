import { variables } from "./shapes.js";

/**
 * A way to write a column of some shape, read from a line `shape = source`. In the source:
 *
 * - `$(number)` is any column of that shape, and `$(number?)` may also be a plain value.
 * - `$(T; x=U)` is the body of a callback whose parameter `x` has the shape `U`.
 * - `$[a|b]` is one of the choices.
 * - A capital letter in a shape is one of the `variables`.
 *
 * With `~` for `=`, the last digits of a double may differ between engines.
 */
export interface Form {
  readonly source: string;
  readonly inexact: boolean;
  /** What its variables must be for it to give the shape, or `undefined` if it cannot. */
  bind(shape: string): Record<string, string> | undefined;
}

export const forms = (table: string): Form[] =>
  table
    .split("\n")
    .filter((line) => line.trim() !== "")
    .map((line) => {
      const [, result, sign, source] = /^\s*(\S+) ([=~]) (.+)$/.exec(line)!;
      const pattern = new RegExp(
        `^${result.replaceAll(/[A-Z]/g, (name) => `(?<${name}>${"TUO".includes(name) ? ".+" : "\\w+"})`)}$`,
      );
      const bind = (shape: string) => {
        const match = pattern.exec(shape);
        const bound = { ...match?.groups };
        const fits = Object.entries(bound).every(([name, part]) => variables[name].test(part));
        return match && fits ? bound : undefined;
      };
      return { source, inexact: sign === "~", bind };
    });
