import { defined } from "../../engine/errors/defined.js";
import { ExecutionError } from "../../engine/errors/errors.js";
import { quoted } from "../../engine/errors/nearest-name.js";
import { isVector, type Vector } from "../../engine/types/vector.js";
import { shown } from "./parameters.js";
import { type Cell, givenBy, type Recipe, runRecipe } from "./run-recipe.js";
import { StagePlace } from "./stage-place.js";

export type { Cell };

/** A model as a function of one row. */
export interface Scorer {
  readonly reads: readonly string[];
  readonly adds: readonly string[];
  /** The columns that may not be null, each with the stage that says so. */
  readonly required: ReadonlyMap<string, string>;
  readonly predict: (row: object) => Record<string, unknown>;
}

/**
 * One row, as a stage sees it: the counterpart of `StageTable` for `predict`. A stage describes its
 * work once, with cells, and that description then scores any number of rows.
 */
export class StageRow extends StagePlace {
  private constructor(
    private readonly recipe: Recipe,
    kind: string,
    path: readonly number[],
  ) {
    super(kind, path);
  }

  /** The scorer for the work that `describe` sets out. */
  static scorer(kind: string, describe: (row: StageRow) => void): Scorer {
    const recipe: Recipe = {
      slots: new Map(),
      inputs: [],
      outputs: [],
      hidden: new Set(),
      optional: new Set(),
      required: new Map(),
    };
    describe(new StageRow(recipe, kind, []));
    const names = (columns: readonly { name: string }[]): string[] => columns.map((c) => c.name);
    return {
      reads: names(recipe.inputs),
      adds: names(givenBy(recipe)),
      required: recipe.required,
      predict: runRecipe(kind, recipe),
    };
  }

  /** This row, as one of the stages of the pipeline that sees it does. */
  within(index: number, kind: string): StageRow {
    return new StageRow(this.recipe, kind, [...this.path, index]);
  }

  /** This row, as a model that the stage holds sees it. */
  handedTo(kind: string): StageRow {
    return new StageRow(this.recipe, kind, this.path);
  }

  /** A column that may be null or missing. `accept` gives `undefined` for a wrong kind of value. */
  nullable<Value>(
    name: string,
    expects: string,
    accept: (value: unknown) => Value | undefined,
  ): Cell<Value | null> {
    const slot = this.#slotToRead(name);
    return (cells) => {
      const value = cells[slot];
      if (value === null || value === undefined) return null;
      return accept(value) ?? this.refuse(name, `must be ${expects}, but is ${shown(value)}.`);
    };
  }

  /** The same for a column that must hold a value. */
  value<Value>(
    name: string,
    expects: string,
    accept: (value: unknown) => Value | undefined,
  ): Cell<Value> {
    const cell = this.nullable(name, expects, accept);
    if (!this.recipe.required.has(name)) this.recipe.required.set(name, this.stage);
    return (cells) =>
      cell(cells) ?? this.refuse(name, `must be ${expects}, but is null or missing.`);
  }

  /** A column that must hold a number, a boolean or a vector, and not NaN. */
  feature(name: string): Cell<number | Vector> {
    return this.value(name, "a number, a boolean or a vector", (value) => {
      if (isVector(value)) return value;
      const number = typeof value === "boolean" ? Number(value) : asDouble(value);
      return Number.isNaN(number) ? undefined : number;
    });
  }

  /** Columns' values in a new array, if all of them are numbers and none is NaN. */
  numbers(names: readonly string[]): Cell<Float64Array | undefined> {
    const slots = names.map((name) => this.#slotToRead(name));
    return (cells) => {
      for (const slot of slots) {
        const value = cells[slot];
        if (typeof value !== "number" || Number.isNaN(value)) return undefined;
      }
      const values = new Float64Array(slots.length);
      for (let i = 0; i < slots.length; i++) values[i] = cells[slots[i] ?? 0] as number;
      return values;
    };
  }

  /** A column that must hold a vector, of this width if one is given. */
  vector(name: string, width?: number): Cell<Vector> {
    const checked = this.value(name, "a vector", (value) => {
      if (!isVector(value)) return undefined;
      if (width === undefined || value.size === width) return value;
      const fitted = `but the model was fitted on width ${width}`;
      return this.refuse(name, `holds a vector of width ${value.size}, ${fitted}.`);
    });
    const slot = this.#slotToRead(name);
    return (cells) => {
      const value = cells[slot];
      return isVector(value) && value.size === width ? value : checked(cells);
    };
  }

  /** Adds a column, which must be new. The cell that it gives does not compute the value again. */
  add<Value>(name: string, compute: Cell<Value>): Cell<Value> {
    const { slots, inputs, outputs } = this.recipe;
    if (slots.has(name)) throw this.mistake(`the column ${quoted(name)} already exists.`);
    const slot = inputs.length + outputs.length;
    slots.set(name, slot);
    outputs.push({ name, slot, compute });
    return (cells) => cells[slot] as Value;
  }

  /** Leaves out what `describe` adds for a row that lacks the column `name`, if one is named. */
  onlyWith(name: string | undefined, describe: () => void): void {
    const { outputs, optional } = this.recipe;
    const first = outputs.length;
    describe();
    if (name === undefined) return;
    const input = this.#slotToRead(name);
    optional.add(input);
    for (const output of outputs.slice(first)) {
      const { compute, slot } = output;
      output.compute = (cells) => (cells[input] === undefined ? undefined : compute(cells));
      optional.add(slot);
    }
  }

  /** Gives the cells of the columns `names` that `describe` adds, and keeps those out of the row. */
  apart(names: readonly string[], describe: () => void): Map<string, Cell<unknown>> {
    const { slots, hidden, required } = this.recipe;
    const outer = names.map((name) => ({ name, slot: slots.get(name), by: required.get(name) }));
    for (const name of names) slots.delete(name);
    describe();
    const added = new Map<string, Cell<unknown>>();
    for (const { name, slot, by } of outer) {
      const own = defined(slots.get(name));
      hidden.add(own);
      added.set(name, (cells) => cells[own]);
      if (slot === undefined) slots.delete(name);
      else slots.set(name, slot);
      if (by === undefined) required.delete(name);
    }
    return added;
  }

  /** Has `describe` see the numbers of the columns `names` as columns of floats would hold them. */
  withFloats<Result>(names: readonly string[], describe: () => Result): Result {
    const { slots, hidden } = this.recipe;
    const outer = names.map((name) => ({ name, slot: this.#slotToRead(name) }));
    for (const { name, slot } of outer) {
      slots.delete(name);
      this.add(name, (cells) => {
        const value = cells[slot];
        return typeof value === "number" ? Math.fround(value) : value;
      });
      hidden.add(defined(slots.get(name)));
    }
    const result = describe();
    for (const { name, slot } of outer) slots.set(name, slot);
    return result;
  }

  /** Throws for the value of a column. */
  refuse(name: string, problem: string): never {
    throw new ExecutionError({ message: `${this.place(name)} ${problem}` });
  }

  #slotToRead(name: string): number {
    const { slots, inputs, outputs } = this.recipe;
    if (!slots.has(name)) {
      const slot = inputs.length + outputs.length;
      inputs.push({ name, slot });
      slots.set(name, slot);
    }
    return defined(slots.get(name));
  }
}

/** A value of any numeric column as a double, NaN included. */
export const asDouble = (value: unknown): number | undefined =>
  typeof value === "number" || typeof value === "bigint" ? Number(value) : undefined;
