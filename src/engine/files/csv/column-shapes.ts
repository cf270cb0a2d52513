import type { Field } from "../../types/data-type.js";
import { exactShapes, hasOnly, SHAPE, shapeOf } from "./cell-shape.js";
import type { CsvCursor } from "./csv-cursor.js";

/** After this many, rows that come one at a time must be the lesser part of a file. */
const MANY_ROWS = 10_000;

/** Gathers the shape of each column of a file. One that suits no wanted type is `SHAPE.other`. */
export class ColumnShapes {
  readonly shapes: number[];
  readonly #useful: readonly number[];
  /** The columns that may still have a useful shape. */
  #open: number[];
  #singleRows = 0;
  /** The bytes that came in runs, less those that did not. */
  #lead = 0;

  constructor(width: number, wanted: readonly Field[]) {
    this.#useful = [...new Set(wanted.map(({ type }) => exactShapes(type)))].filter(Boolean);
    this.shapes = new Array<number>(width).fill(0);
    this.#open = [...this.shapes.keys()];
  }

  get isOpen(): boolean {
    return this.#open.length > 0;
  }

  /** Whether short whole numbers would add nothing, in any column. */
  get areWhole(): boolean {
    return this.#open.every((column) => (this.shapes[column] ?? 0) & SHAPE.whole);
  }

  addRow(cursor: CsvCursor): void {
    if (!this.isOpen) return;
    this.#lead -= cursor.byteLength;
    // Row by row, the proof costs more than it saves.
    if (++this.#singleRows > MANY_ROWS && this.#lead < 0) this.#add(() => SHAPE.other);
    else this.#add((column) => shapeOf(cursor.cell(column)));
  }

  /** Takes in a run of plain rows, given its length and the shape of each of its columns. */
  addRun(bytes: number, shapeIn: (column: number) => number): void {
    this.#lead += bytes;
    this.#add(shapeIn);
  }

  /** The same while `areWhole`, if each column that counts has only a few digits a cell. Otherwise false. */
  addDigits(bytes: number, hasOnlyDigits: (column: number) => boolean): boolean {
    const isTaken = this.#open.every(hasOnlyDigits);
    if (isTaken) this.#lead += bytes;
    return isTaken;
  }

  /** Takes in the `shapes` of other rows. */
  addShapes(shapes: readonly number[]): void {
    this.#add((column) => shapes[column] ?? SHAPE.other);
  }

  #add(shapeIn: (column: number) => number): void {
    const { shapes } = this;
    this.#open = this.#open.filter((column) => {
      const shape = (shapes[column] ?? 0) | shapeIn(column);
      const isUseful = this.#useful.some((allowed) => hasOnly(shape, allowed));
      shapes[column] = isUseful ? shape : SHAPE.other;
      return isUseful;
    });
  }
}
