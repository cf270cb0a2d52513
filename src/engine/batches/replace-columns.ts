import type { RecordBatch } from "apache-arrow";
import { defined } from "../errors/defined.js";
import type { Field } from "../types/data-type.js";
import { arrowSchema, assemble } from "./arrow-type.js";
import { encodeBatches } from "./encode.js";

/**
 * A batch with the columns at `indices` made anew from JavaScript values. The others keep their
 * bytes, and so what JavaScript could not hold, such as microseconds.
 */
export function replaceColumns(
  batch: RecordBatch,
  fields: readonly Field[],
  indices: readonly number[],
  columns: readonly (readonly unknown[])[],
  firstRow: number,
): RecordBatch[] {
  const schema = arrowSchema(fields);
  const replaced = indices.map((index) => defined(fields[index]));
  let start = 0;
  return Array.from(encodeBatches(replaced, columns, firstRow), ({ data, numRows }) => {
    const children = batch.data.children.map(
      (old, index) => data.children[indices.indexOf(index)] ?? old.slice(start, numRows),
    );
    start += numRows;
    return assemble(schema, numRows, children);
  });
}
