import type { Table } from "../backend/backend.js";
import type { SortKey } from "./expression.js";
import type { Application, Attribute, Term } from "./term.js";

/** A query after analysis: the few operations that the many verbs come down to. */
export type Operator =
  Scan | Sequence | Projection | Selection | Aggregation | Ordering | Slice | Expansion;

interface Node<Kind extends string, Inputs extends readonly Operator[]> {
  readonly kind: Kind;
  readonly inputs: Inputs;
  readonly output: readonly Attribute[];
}

export interface Scan extends Node<"scan", readonly []> {
  readonly table: Table;
  /** For each output column, its index in the table. */
  readonly indices: readonly number[];
}

export interface Sequence extends Node<"sequence", readonly []> {
  readonly end: number;
}

/** One term for each output column. A column that passes through keeps its id. */
export interface Projection extends Node<"projection", readonly [Operator]> {
  readonly terms: readonly Term[];
}

export interface Selection extends Node<"selection", readonly [Operator]> {
  readonly condition: Term;
}

/** The output is `keys`, then one column for each of `aggregates`. */
export interface Aggregation extends Node<"aggregation", readonly [Operator]> {
  readonly keys: readonly Attribute[];
  readonly aggregates: readonly Term[];
}

export interface Ordering extends Node<"ordering", readonly [Operator]> {
  readonly keys: readonly SortKey<Term>[];
}

export interface Slice extends Node<"slice", readonly [Operator]> {
  readonly count: number;
}

/** Repeats each row for each row that the generator makes of it. */
export interface Expansion extends Node<"expansion", readonly [Operator]> {
  readonly generator: Application;
  /** The generator's columns, which follow the input's in the output. */
  readonly generated: readonly Attribute[];
}

/** An output column, and how to compute it. */
export type Definition = readonly [attribute: Attribute, term: Term];

export const projection = (input: Operator, columns: readonly Definition[]): Projection => ({
  kind: "projection",
  inputs: [input],
  output: columns.map(([attribute]) => attribute),
  terms: columns.map(([, term]) => term),
});

export const selection = (input: Operator, condition: Term): Selection => ({
  kind: "selection",
  inputs: [input],
  output: input.output,
  condition,
});

export const kept = (attribute: Attribute): Definition => [attribute, attribute];

export const definitionsOf = (node: Projection): Definition[] =>
  node.output.map((attribute, i) => [attribute, node.terms[i] ?? attribute]);

/** The terms that an operator evaluates over its inputs. */
export function termsOf(node: Operator): readonly Term[] {
  switch (node.kind) {
    case "scan":
    case "sequence":
    case "slice":
      return [];
    case "projection":
      return node.terms;
    case "selection":
      return [node.condition];
    case "aggregation":
      return [...node.keys, ...node.aggregates];
    case "ordering":
      return node.keys.map((key) => key.by);
    case "expansion":
      return [node.generator];
  }
}

/** The same operator over other inputs. Columns that pass through follow the new inputs. */
export function withInputs(node: Operator, inputs: readonly Operator[]): Operator {
  const [input] = inputs;
  if (input === undefined || inputs.every((each, i) => each === node.inputs[i])) return node;
  switch (node.kind) {
    case "scan":
    case "sequence":
      return node;
    case "projection":
    case "aggregation":
      return { ...node, inputs: [input] };
    case "selection":
    case "ordering":
    case "slice":
      return { ...node, inputs: [input], output: input.output };
    case "expansion":
      return { ...node, inputs: [input], output: [...input.output, ...node.generated] };
  }
}
