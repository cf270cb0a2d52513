import type { RecordBatch } from "apache-arrow";
import { defined } from "../errors/defined.js";
import { SchemaError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import type { Field } from "../types/data-type.js";
import { arrowSchema, type Buffers, toBatch } from "./arrow-type.js";
import { BATCH_ROWS, encodeColumn } from "./encode-column.js";
import { Misfit, shown } from "./misfit.js";

/**
 * Turns columns of JavaScript values into batches, as they are asked for. A value that does not
 * fit its field is a `SchemaError`, whose row is counted from `firstRow`.
 */
export function* encodeBatches(
  fields: readonly Field[],
  columns: readonly (readonly unknown[])[],
  firstRow = 0,
): Iterable<RecordBatch> {
  const schema = arrowSchema(fields);
  const rows = columns[0]?.length ?? 0;
  if (columns.length !== fields.length || columns.some((column) => column.length !== rows)) {
    throw new SchemaError({ message: `Expected ${fields.length} columns of one length.` });
  }
  for (let start = 0; start < rows; start += BATCH_ROWS) {
    const end = Math.min(rows, start + BATCH_ROWS);
    const encoded = fields.map((field, i) =>
      encodeField(field, defined(columns[i]).slice(start, end), firstRow + start),
    );
    yield toBatch(schema, end - start, encoded);
  }
}

function encodeField(field: Field, values: readonly unknown[], firstRow: number): Buffers {
  try {
    return encodeColumn(values, field.type, () => field.nullable);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    const { expected, value, path } = error;
    const row = firstRow + error.index;
    const where = `Column ${quoted(field.name)}${path && ` at ${path}`}, row ${row}`;
    const message = `${where}: expected ${expected}, but found ${shown(value)}.`;
    throw new SchemaError({ message, column: field.name, row, value });
  }
}
