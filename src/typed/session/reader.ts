import type { DataFrame } from "../../engine/api/data-frame.js";
import type { EngineSession } from "../../engine/api/engine-session.js";
import { isRecord, wrongArgument } from "../../engine/errors/wrong-argument.js";
import type { CsvOptions } from "../../engine/plan/source.js";
import { Dataset } from "../dataset/dataset.js";
import { erased } from "../dataset/erased.js";
import { declaredFields } from "../schema/declared-fields.js";
import type { RowOf, Schema, TableSchema } from "../schema/row-of.js";

/** A source's options, with or without a schema. */
export type WithSchema<Options, S> = Options &
  ({ readonly schema: TableSchema<S> } | { readonly schema?: never });

/** A Dataset if there is a schema, and otherwise a DataFrame. */
export type TableOf<S> = S extends Schema ? Dataset<RowOf<S>> : DataFrame;

/** Makes tables of files. Nothing is read until an action runs. */
export class Reader {
  readonly #read: EngineSession["read"];

  constructor(session: EngineSession) {
    this.#read = session.read;
  }

  /**
   * A CSV file: a Dataset with a `schema`, and a DataFrame without.
   *
   * @example
   * session.read.csv("people.csv", { schema: z.object({ name: z.string(), age: z.int32() }) });
   */
  csv<S extends Schema | undefined = undefined>(
    path: string,
    options?: WithSchema<CsvOptions, S>,
  ): TableOf<S> {
    if (!isRecord(options ?? {})) throw wrongArgument("The CSV options", "an object", options);
    const { schema, ...format } = erased<CsvOptions & { schema?: Schema }>(options ?? {});
    if (schema === undefined) return erased(this.#read.csv(path, format));
    return erased(new Dataset(this.#read.csv(path, format, declaredFields(schema))));
  }

  /** A text file, with one row for each line. */
  text(path: string): Dataset<{ value: string }> {
    return new Dataset(this.#read.text(path));
  }
}
