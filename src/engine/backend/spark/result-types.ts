import * as arrow from "apache-arrow";
import { arrowType } from "../../batches/arrow-type.js";
import { ExecutionError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import type { Field } from "../../types/data-type.js";

/** The properties of an Arrow type that decide what its bytes mean. */
const LAYOUT = ["typeId", "bitWidth", "isSigned", "precision", "scale", "unit"] as const;

const childrenOf = (type: arrow.DataType): arrow.DataType[] =>
  ((type.children as arrow.Field<arrow.DataType>[] | null) ?? []).map((child) => child.type);

const hasZone = (type: arrow.DataType): boolean =>
  arrow.DataType.isTimestamp(type) && Boolean(type.timezone);

function sameLayout(actual: arrow.DataType, planned: arrow.DataType): boolean {
  const [left, right] = [childrenOf(actual), childrenOf(planned)];
  return (
    LAYOUT.every((key) => Reflect.get(actual, key) === Reflect.get(planned, key)) &&
    hasZone(actual) === hasZone(planned) &&
    left.length === right.length &&
    left.every((child, i) => right[i] !== undefined && sameLayout(child, right[i]))
  );
}

/** Batches are decoded by the planned types, so bytes of another type would be misread silently. */
export function checkResultTypes(batch: arrow.RecordBatch, fields: readonly Field[]): void {
  const bug = (what: string): ExecutionError =>
    new ExecutionError({ message: `typedset has a bug: ${what}.`, errorClass: "INTERNAL_ERROR" });
  const columns = batch.data.children;
  // SQL has no row without columns, so such a query selects a placeholder.
  if (fields.length > 0 && columns.length !== fields.length) {
    throw bug(`a query gave ${columns.length} columns where ${fields.length} were planned`);
  }
  fields.forEach(({ name, type }, i) => {
    const [actual, planned] = [columns[i]?.type as arrow.DataType, arrowType(type)];
    if (sameLayout(actual, planned)) return;
    throw bug(`column ${quoted(name)} came as ${describe(actual)}, not ${describe(planned)}`);
  });
}

// eslint-disable-next-line @typescript-eslint/no-base-to-string -- each of Arrow's types spells itself
const describe = (type: arrow.DataType): string => String(type);
