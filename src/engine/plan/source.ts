import type { Scoped, Table } from "../backend/backend.js";
import type { Field } from "../types/data-type.js";

/** How to read a CSV file. */
export interface CsvOptions {
  /** Whether the first row names the columns. If not, a schema maps in order. Default: true. */
  readonly header?: boolean;
  /** Without a schema, whether to infer types. If not, every column is a string. Default: true. */
  readonly inferSchema?: boolean;
  /** What separates the cells. Default: a comma. */
  readonly delimiter?: string;
  /** Cell texts that mean null, such as `["NA"]`. An empty cell always does. */
  readonly nullValues?: readonly string[];
}

export interface CsvSource {
  readonly format: "csv";
  readonly path: string;
  readonly options: CsvOptions;
  /**
   * The columns that a schema asks for. The opened table has these names in this order, each in
   * whichever type the reader can give safely. Converting and checking them is the plan's job.
   */
  readonly wanted?: readonly Field[];
}

/** One row for each line, in the column `value`. */
export interface TextSource {
  readonly format: "text";
  readonly path: string;
}

export type FileSource = CsvSource | TextSource;

/** A table or view in a cluster's catalog. */
export interface TableSource {
  readonly format: "table";
  /** As the user wrote it, such as `sales.orders`. */
  readonly name: string;
  /** The columns that a schema asks for. The others may then be of any type. */
  readonly wanted?: readonly Field[];
}

/** The result of SQL text that the back end runs itself. */
export interface SqlSource {
  readonly format: "sql";
  readonly open: Scoped<Table>;
}

export type Source = FileSource | TableSource | SqlSource;
