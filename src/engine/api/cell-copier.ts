import { generateFunction } from "../batches/generate-function.js";
import { defined } from "../errors/defined.js";
import type { DataType, Field } from "../types/data-type.js";
import { cellOf } from "./snapshot.js";

/** Gives what to hold in place of a cell that is an object, and so could change. */
type Keep = (cell: unknown, type: DataType) => unknown;

/** Puts each of a row's cells at one place in its column. */
type CellCopier = (row: object, columns: readonly unknown[][], at: number, keep: Keep) => void;

type Maker = (fields: readonly Field[], read: typeof cellOf) => CellCopier;

const copiers = new WeakMap<readonly Field[], CellCopier>();

/** A property is read several times as fast by a fixed name as in a loop, so the reads are generated. */
function compile(fields: readonly Field[]): CellCopier {
  const steps = fields.map(({ name }, i) => {
    const key = JSON.stringify(name);
    return `
      cell = ${name in Object.prototype ? `cellOf(row, ${key})` : `row[${key}]`};
      columns[${i}][at] = typeof cell === "object" ? keep(cell, fields[${i}].type) : cell;`;
  });
  const body = `return (row, columns, at, keep) => { let cell; ${steps.join("")} };`;
  const make = generateFunction("fields, cellOf", body) as Maker | undefined;
  return (
    make?.(fields, cellOf) ??
    ((row, columns, at, keep) =>
      fields.forEach(({ name, type }, i) => {
        defined(columns[i])[at] = keep(cellOf(row, name), type);
      }))
  );
}

/** The copier for rows with these fields. */
export function cellCopier(fields: readonly Field[]): CellCopier {
  let copier = copiers.get(fields);
  if (copier === undefined) copiers.set(fields, (copier = compile(fields)));
  return copier;
}
