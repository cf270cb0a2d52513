import type { Field } from "typedset";
import { Expressions, type Operand } from "./expressions.js";
import type { Random } from "./random.js";
import { isOrderable, shapeOf } from "./shapes.js";

export interface NamedColumn extends Operand {
  readonly name: string;
}

export const quote = (name: string) => JSON.stringify(name);
export const namesOf = (columns: readonly NamedColumn[]) =>
  columns.map(({ name }) => quote(name)).join(", ");

const isPlain = (name: string) => /^[a-z]\w*$/i.test(name);

export const objectOf = (entries: readonly (readonly [name: string, source: string])[]) =>
  `{ ${entries.map(([name, source]) => `${isPlain(name) ? name : quote(name)}: ${source}`).join(", ")} }`;

/** The fields as a callback reads them from its parameter `row`. */
export const columnsOf = (fields: readonly Field[], row = "c"): NamedColumn[] =>
  fields.map(({ name, type }) => ({
    name,
    shape: shapeOf(type),
    source: isPlain(name) ? `${row}.${name}` : `${row}[${quote(name)}]`,
  }));

/** What is needed to write the next step of a pipeline, whose table has `fields` so far. */
export class StepWriter {
  readonly columns: NamedColumn[];
  readonly orderable: NamedColumn[];
  readonly expressions: Expressions;
  #names = 0;

  constructor(
    readonly random: Random,
    readonly fields: readonly Field[],
    readonly tableFields: readonly Field[],
    readonly position: number,
  ) {
    this.columns = columnsOf(fields);
    this.orderable = this.columns.filter(({ shape }) => isOrderable(shape));
    this.expressions = new Expressions(random, this.columns);
  }

  /** Whether whole rows can be compared. */
  get comparable() {
    return this.orderable.length === this.columns.length;
  }

  /** A name that no column has. A few need quoting in SQL. */
  newName() {
    const stem = this.random.chance(0.05) ? this.random.pick(["a b", "x.y", "`é'"]) : "v";
    return `${stem}${this.position}${this.#names++}`;
  }

  /** One of the tables that pipelines start from. */
  table() {
    if (this.random.chance(0.06)) return "empty";
    return this.random.chance(0.08) ? "extreme" : this.random.pick(["first", "second"]);
  }

  /** Expressions over one of those tables. */
  onTable() {
    return new Expressions(this.random, columnsOf(this.tableFields));
  }

  anyColumn(expressions = this.expressions) {
    return expressions.of(expressions.shape(), this.random.between(1, 3));
  }

  /** An object of new columns. */
  outputs(most: number, write: () => string) {
    return objectOf(this.random.times(1, most, () => [this.newName(), write()] as const));
  }

  sortKey({ source }: Operand) {
    const ways = ["", ".desc()", '.asc({ nulls: "last" })', '.desc({ nulls: "first" })'];
    return source + this.random.pick(ways);
  }

  /** Sort keys under which only equal rows tie. */
  totalOrder() {
    const all = this.random.some(this.columns, this.columns.length, this.columns.length);
    return `[${all.map((column) => this.sortKey(column)).join(", ")}]`;
  }
}

/** Writes a call such as `.drop("a")`, or nothing if the table does not suit it. */
export type Step = (writer: StepWriter) => string | undefined;
