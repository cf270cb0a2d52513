import { type Definition, kept, type Operator, projection } from "../plan/operator.js";
import type { Attribute, Term, Violation } from "../plan/term.js";
import type { Field } from "../types/data-type.js";

/** What one run of the analyzer remembers: the ids that it gave out, and where columns began. */
export class Analysis {
  #nextId = 0;
  readonly origins = new Map<number, Violation["origin"]>();

  /** A column with a new identity. */
  attribute({ name, type, nullable }: Field): Attribute {
    return { kind: "attribute", args: [], id: this.#nextId++, name, type, nullable };
  }

  /** A new column that holds a term. */
  define(name: string, term: Term): Definition {
    return [this.attribute({ name, type: term.type, nullable: term.nullable }), term];
  }
}

/** The input with more columns after its own. */
export function extended(input: Operator, added: readonly Definition[]): Operator {
  return added.length === 0 ? input : projection(input, [...input.output.map(kept), ...added]);
}
