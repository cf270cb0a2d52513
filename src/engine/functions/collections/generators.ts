import { defined } from "../../errors/defined.js";
import { AnalysisError } from "../../errors/errors.js";
import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { lambda, mapList } from "../../sql/duckdb/binding.js";
import { fieldOf, packed } from "../../sql/duckdb/nested.js";
import { storageType } from "../../sql/duckdb/storage-type.js";
import { type DataType, type Field, structOf, types } from "../../types/data-type.js";
import { define, type FunctionEntry, generatedFields, type Param } from "../entry.js";
import * as param from "../params.js";
import { unifyTerms } from "../unify.js";
import * as nested from "./nested-params.js";

/** A generator's list, from the columns of each of its rows. */
export const generatedRow = (columns: readonly string[]): string =>
  columns.length === 1 ? columns.join() : packed(columns);

interface Expansion {
  readonly name: string;
  readonly summary: string;
  readonly takes: Param;
  readonly columns: (type: DataType) => readonly Field[];
  readonly rows: (items: Operand) => string;
}

/** A generator, and its variant that keeps the rows for which it gives nothing. */
function withOuter({ name, summary, takes, columns, rows }: Expansion): FunctionEntry[] {
  const shared = {
    kind: "generator",
    params: [takes],
    embeddedLimits: "In SQL, its argument cannot be given by name.",
  } as const;
  return [
    define({
      ...shared,
      name,
      summary,
      returns: ([items]) => structOf(columns(items.type)),
      duckdb: ([items]) => rows(items),
    }),
    define({
      ...shared,
      name: `${name}_outer`,
      summary: `The same as \`${name}\`, with one row of nulls where that gives none.`,
      returns: ([items]) =>
        structOf(columns(items.type).map((field) => ({ ...field, nullable: true }))),
      duckdb: ([items]) =>
        `CASE WHEN len(${listOf(items)}) > 0 THEN ${rows(items)} ELSE [NULL] END`,
    }),
  ];
}

const listOf = (items: Operand): string =>
  items.type.kind === "map" ? `map_entries(${items})` : `${items}`;

const partsOf = ({ type }: Operand, element: string): string[] =>
  type.kind === "map" ? [`${element}['key']`, `${element}['value']`] : [element];

function explodedFields(type: DataType): Field[] {
  if (type.kind === "array") {
    return [{ name: "col", type: type.element, nullable: type.containsNull }];
  }
  const { key, value, valueContainsNull } = nested.mapType({ type });
  return [
    { name: "key", type: key, nullable: false },
    { name: "value", type: value, nullable: valueContainsNull },
  ];
}

function inlinedFields(type: DataType): Field[] {
  const { element, containsNull } = nested.arrayType({ type });
  return generatedFields(element).map((field) => ({
    ...field,
    nullable: field.nullable || containsNull,
  }));
}

/** The values of `stack` by column. A column lacks the cells that the last rows leave empty. */
function stackedColumns<A>(count: Term, values: readonly A[]): { rows: number; columns: A[][] } {
  const rows = count.kind === "constant" ? count.value : undefined;
  if (typeof rows !== "number" || !Number.isInteger(rows) || rows < 1) {
    throw new AnalysisError({
      errorClass: "DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE",
      message: "The first argument of stack is the number of rows: a whole literal from 1 up.",
    });
  }
  const width = Math.ceil(values.length / rows);
  const column = (_: unknown, at: number): A[] => values.filter((_, i) => i % width === at);
  return { rows, columns: Array.from({ length: width }, column) };
}

export const generatorFunctions: readonly FunctionEntry[] = [
  ...withOuter({
    name: "explode",
    summary: "One row for each element of an array, or for each entry of a map.",
    takes: param.collection,
    columns: explodedFields,
    rows: (items) =>
      items.type.kind === "map"
        ? mapList(listOf(items), (entry) => packed(partsOf(items, entry)))
        : `${items}`,
  }),
  ...withOuter({
    name: "posexplode",
    summary: "One row for each element of an array or entry of a map, with its index from 0.",
    takes: param.collection,
    columns: (type) => [
      { name: "pos", type: types.integer, nullable: false },
      ...explodedFields(type),
    ],
    rows: (items) => {
      const row = (element: string, at: string): string =>
        packed([`CAST(${at} - 1 AS INTEGER)`, ...partsOf(items, element)]);
      return `list_transform(${listOf(items)}, ${lambda(2, row)})`;
    },
  }),
  ...withOuter({
    name: "inline",
    summary: "One row for each struct in an array, with a column for each field.",
    takes: nested.arrayOfStructs,
    columns: inlinedFields,
    rows: (items) =>
      inlinedFields(items.type).length === 1
        ? mapList(`${items}`, (struct) => fieldOf(struct, 0))
        : `${items}`,
  }),
  define({
    name: "stack",
    kind: "generator",
    summary: "The values laid out in a given number of rows, row by row.",
    params: [param.constant(param.integer), param.anything],
    rest: param.anything,
    unify: ([count, ...values]) => {
      const alike = stackedColumns(count, values).columns.map(unifyTerms);
      if (!alike.every((type) => type !== undefined)) return undefined;
      return [count.type, ...values.map((_, i) => defined(alike[i % alike.length]))];
    },
    returns: ([count, ...values]) => {
      const { rows, columns } = stackedColumns(count, values);
      return structOf(
        columns.map((cells, i) => ({
          name: `col${i}`,
          type: nested.mergedType(cells),
          nullable: cells.length < rows || cells.some((cell) => cell.nullable),
        })),
      );
    },
    duckdb: ([count, ...values]) => {
      const { rows, columns } = stackedColumns(count.term, values);
      const row = (_: unknown, at: number): string =>
        generatedRow(
          columns.map(
            (cells) => `${cells[at] ?? `CAST(NULL AS ${storageType(defined(cells[0]).type)})`}`,
          ),
        );
      const filled = Array.from({ length: defined(columns[0]).length }, row);
      return `list_resize([${filled.join(", ")}], ${rows})`;
    },
  }),
];
