import { SchemaError } from "../errors/errors.js";
import { quoted, suggestion } from "../errors/nearest-name.js";

/** The names of a file that has no header. */
export const positionalNames = (width: number): string[] =>
  Array.from({ length: width }, (_, index) => `_c${index}`);

/**
 * Names columns as Spark does: a blank header is `_c` and its index, and headers that are equal in
 * any letter case each gain their index.
 */
export function headerNames(cells: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const cell of cells) {
    counts.set(cell.toLowerCase(), (counts.get(cell.toLowerCase()) ?? 0) + 1);
  }
  return cells.map((cell, index) => {
    if (cell === "") return `_c${index}`;
    return counts.get(cell.toLowerCase()) === 1 ? cell : `${cell}${index}`;
  });
}

const loosely = (name: string): string => name.trim().toLowerCase().normalize();

function indexesWhere(texts: readonly string[], test: (text: string) => boolean): number[] {
  return [...texts.keys()].filter((index) => test(texts[index] ?? ""));
}

/**
 * For each wanted name, the index of its column: the header that is exactly that name, or else the
 * only one that differs from it just in letter case and surrounding spaces.
 */
export function matchHeader(
  file: string,
  cells: readonly string[],
  wanted: readonly string[],
): number[] {
  const names = headerNames(cells);
  const looseCells = cells.map(loosely);
  // A header that is exactly another wanted name belongs to that one.
  const taken = new Set(indexesWhere(cells, (cell) => wanted.includes(cell)));

  return wanted.map((column) => {
    const loose = loosely(column);
    const searches = [
      indexesWhere(cells, (cell) => cell === column),
      indexesWhere(names, (name) => name === column),
      indexesWhere(looseCells, (cell) => cell === loose).filter((index) => !taken.has(index)),
    ];
    const [index, ...others] = searches.find((found) => found.length > 0) ?? [];
    if (index !== undefined && others.length === 0) {
      taken.add(index);
      return index;
    }

    const candidates = [index ?? 0, ...others].map((i) => quoted(names[i] ?? ""));
    const problem =
      index === undefined
        ? `has no column ${quoted(column)}. ${suggestion(column, names)}${headerless(cells)}`
        : `has ${candidates.length} columns that could be ${quoted(column)}. ` +
          `Name one of them in the schema: ${candidates.join(", ")}.`;
    throw new SchemaError({ message: `The header of ${quoted(file)} ${problem}`, file, column });
  });
}

/** Headers are seldom numbers, so a first row that holds one is probably data. */
const headerless = (cells: readonly string[]): string =>
  cells.some((cell) => /^-?\d+(\.\d+)?$/.test(cell))
    ? " If the first row is data, pass { header: false }."
    : "";
