import { LOOKS, lookOf } from "./csv-inference.js";

const MOST_ROWS = 1000;
const MOST_CELLS = 50_000;

/** How many rows a sample of so many columns takes. */
export const sampledRows = (columns: number): number =>
  Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / columns));

/** The pairs of looks that one column cannot hold together. */
const RIVALS = [
  [LOOKS.point, LOOKS.comma],
  [LOOKS.dayFirst, LOOKS.monthFirst],
] as const;

/** The looks of some columns in the first rows of a source. */
export class CsvSample {
  rows = 0;
  /** Whether it has taken every row that it was offered. */
  isWhole = true;
  /** For each column, how many cells have each look. */
  readonly #counts: ReadonlyMap<number, Map<number, number>>;
  readonly #nulls: ReadonlySet<string | null>;

  constructor(columns: readonly number[], nullValues: readonly string[]) {
    this.#counts = new Map(columns.map((column) => [column, new Map<number, number>()]));
    this.#nulls = new Set([null, "", ...nullValues]);
  }

  /** Takes a row, unless it has enough. */
  add(cellOf: (column: number) => string | null): boolean {
    this.isWhole = this.rows < sampledRows(this.#counts.size);
    if (!this.isWhole) return false;
    this.rows++;
    this.#counts.forEach((counts, column) => {
      const cell = cellOf(column);
      const look = this.#nulls.has(cell) ? 0 : lookOf(cell ?? "");
      counts.set(look, (counts.get(look) ?? 0) + 1);
    });
    return true;
  }

  /** The union of the looks in each column. */
  get looks(): Map<number, number> {
    return new Map([...this.#counts.keys()].map((column) => [column, this.#union(column, 0)]));
  }

  /** How many cells of a column have any of these looks. By default, all that are not null. */
  count(column: number, looks = ~0): number {
    const counts = [...(this.#counts.get(column) ?? [])];
    return counts.reduce((sum, [look, count]) => sum + (look & looks ? count : 0), 0);
  }

  /** Of rival looks, those that fewer cells of a column have. Such cells are its bad ones. */
  outvoted(column: number): number {
    const votes = (rival: number): number => this.count(column, rival);
    return RIVALS.reduce((losers, [a, b]) => {
      if (votes(a) + votes(b) === 0) return losers;
      return losers | (votes(a) < votes(b) ? a : b);
    }, 0);
  }

  /** The union of a column's looks, without the cells that are outvoted. */
  prevailing(column: number): number {
    return this.#union(column, this.outvoted(column));
  }

  #union(column: number, except: number): number {
    const looks = [...(this.#counts.get(column)?.keys() ?? [])];
    return looks.reduce((union, look) => (look & except ? union : union | look), 0);
  }
}
