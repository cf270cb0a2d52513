import { matchColumns } from "../../engine/analyzer/find-column.js";
import { Row } from "../../engine/api/row.js";
import { generateFunction, literalKey } from "../../engine/batches/generate-function.js";
import { wrongArgument } from "../../engine/errors/wrong-argument.js";

/** Gives one value of the row that is being scored. */
export type Cell<Value> = (cells: readonly unknown[]) => Value;

/** A column, and its place in the array of cells. */
interface Slot {
  readonly name: string;
  readonly slot: number;
}

/** What the stages have asked for so far. */
export interface Recipe {
  readonly slots: Map<string, number>;
  readonly inputs: Slot[];
  readonly outputs: (Slot & { compute: Cell<unknown> })[];
  /** The slots of the outputs that are computed, but not given to the caller. */
  readonly hidden: Set<number>;
  /** The slots of the inputs that a row may lack, and of the outputs that are then left out. */
  readonly optional: Set<number>;
  /** The columns that may not be null, and the first stage that says so. */
  readonly required: Map<string, string>;
}

type Predict = (row: object) => Record<string, unknown>;

/** The outputs that the caller is given. */
export const givenBy = ({ outputs, hidden }: Recipe): Slot[] =>
  outputs.filter(({ slot }) => !hidden.has(slot));

/** The function that reads a row's cells, computes the others, and gives the added columns. */
export function runRecipe(kind: string, recipe: Recipe): Predict {
  const ofAnyRow = interpreted(recipe);
  let ofObject: Predict | undefined;
  return (row: unknown) => {
    if (typeof row !== "object" || row === null) {
      throw wrongArgument(`${kind}: the row to predict`, "an object", row);
    }
    return row instanceof Row ? ofAnyRow(row) : (ofObject ??= generated(recipe) ?? ofAnyRow)(row);
  };
}

function interpreted(recipe: Recipe): Predict {
  const { inputs, outputs, optional } = recipe;
  const given = givenBy(recipe);
  const sure = given.filter(({ slot }) => !optional.has(slot));
  const unsure = given.filter(({ slot }) => optional.has(slot));
  // Copying this gives a fixed shape, and makes even `__proto__` an ordinary key.
  const blank = Object.fromEntries(sure.map(({ name }): [string, unknown] => [name, null]));
  return (row) => {
    const cells = new Array<unknown>(inputs.length + outputs.length);
    for (const { name, slot } of inputs) {
      if (!(row instanceof Row)) cells[slot] = (row as Record<string, unknown>)[name];
      else if (!optional.has(slot) || matchColumns(row.fields, name, false).length > 0) {
        cells[slot] = row.get(name);
      }
    }
    for (const { slot, compute } of outputs) cells[slot] = compute(cells);
    const added = { ...blank };
    for (const { name, slot } of sure) added[name] = cells[slot];
    return unsure.reduce(
      (row, { name, slot }) => (cells[slot] === undefined ? row : { ...row, [name]: cells[slot] }),
      added,
    );
  };
}

/**
 * The same steps for a plain object, written out. Reading and setting keys in a loop takes longer
 * than most models' arithmetic. Names enter the code only as JSON text.
 */
function generated(recipe: Recipe): Predict | undefined {
  const { inputs, outputs, optional } = recipe;
  const given = givenBy(recipe);
  const first = new Array<string>(inputs.length + outputs.length).fill("undefined");
  for (const { name, slot } of inputs) first[slot] = `row[${JSON.stringify(name)}]`;
  const entry = ({ name, slot }: Slot): string => `${literalKey(name)}: cells[${slot}]`;
  const addIfMade = (each: Slot): string =>
    `if (cells[${each.slot}] !== undefined) added = { ...added, ${entry(each)} };`;
  const body = `return (row) => {
    const cells = [${first.join()}];
    ${outputs.map(({ slot }) => `cells[${slot}] = compute${slot}(cells);`).join(" ")}
    let added = { ${given.flatMap((each) => (optional.has(each.slot) ? [] : entry(each))).join()} };
    ${given.flatMap((each) => (optional.has(each.slot) ? addIfMade(each) : [])).join(" ")}
    return added;
  };`;
  const names = outputs.map(({ slot }) => `compute${slot}`);
  const make = generateFunction(`[${names.join()}]`, body) as
    ((computes: Cell<unknown>[]) => Predict) | undefined;
  return make?.(outputs.map(({ compute }) => compute));
}
