import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { type Literal, literal } from "../plan/expression.js";
import { typeOfValue } from "../types/infer-type.js";
import type { Cursor } from "./cursor.js";

/** The values of a query's parameters: an object for `:name`, or an array for `?`. */
export type SqlParams = Readonly<Record<string, unknown>> | readonly unknown[];

/** Turns the markers of one text into literals. */
export class Parameters {
  readonly #values: ReadonlyMap<string, unknown>;
  readonly #unused: Set<string>;
  /** The place of each `?` among them, by the index of its token. */
  readonly #places = new Map<number, number>();

  constructor(
    private readonly cursor: Cursor,
    params: SqlParams = {},
  ) {
    const entries = Array.isArray(params)
      ? Array.from(params, (value: unknown, i) => [`? number ${i + 1}`, value] as const)
      : Object.entries(params).map(([name, value]) => [`:${name}`, value] as const);
    this.#values = new Map(entries);
    this.#unused = new Set(this.#values.keys());
    cursor.tokens.forEach(({ key }, i) => key === "?" && this.#places.set(i, this.#places.size));
  }

  /** The value of the marker that comes next, if one does. */
  accept(): Literal | undefined {
    const { cursor } = this;
    const at = cursor.position;
    const place = this.#places.get(cursor.index);
    if (cursor.acceptOne("?", ":") === undefined) return undefined;
    const marker = place === undefined ? `:${cursor.name()}` : `? number ${place + 1}`;
    const value = this.#values.get(marker);
    if (value === undefined) {
      const holder = place === undefined ? "an object" : "an array";
      const message = `The parameter ${marker} has no value. Give it in params, ${holder}.`;
      cursor.fail(message, "UNBOUND_SQL_PARAMETER", at);
    }
    this.#unused.delete(marker);
    return { ...literal(value, typeOfValue(value)), guessed: true };
  }

  requireAllUsed(): void {
    const [marker] = this.#unused;
    if (marker === undefined) return;
    throw new AnalysisError({
      message: `params has a value for ${quoted(marker)}, which the query does not use.`,
    });
  }
}
