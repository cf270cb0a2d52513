import { DataFrame, type DropnaOptions } from "../../engine/api/data-frame.js";
import { conformFrame } from "../../engine/api/engine-session.js";
import { Queryable } from "../../engine/api/queryable.js";
import type { SplitOptions } from "../../engine/api/sampling.js";
import { decodeObjects } from "../../engine/batches/decode.js";
import type { Columns } from "../columns/column.js";
import type { Field, Only, Put, Renamed, RowFrom, WithoutNulls } from "../rows/fields.js";
import type { ExistingNames, OneName } from "../rows/names.js";
import { declaredFields } from "../schema/declared-fields.js";
import type { RowOf, Schema, TableSchema } from "../schema/row-of.js";
import type { AfterDrop, DropArguments } from "./drop-nulls.js";
import type {
  Cast,
  Casts,
  Fills,
  FirstArgument,
  MoreNames,
  NameOrCallback,
  Readable,
  Renames,
  Sortable,
} from "./arguments.js";
import { erased } from "./erased.js";
import { GroupedDataset } from "./grouped-dataset.js";
import type {
  Aggregates,
  Output,
  OutputFields,
  Outputs,
  OutputValue,
  Predicate,
  SortKeys,
} from "./outputs.js";

/** Anything that has rows of `T`. Unlike a `Dataset`, it is covariant, which suits inference. */
export interface HasRow<out T> {
  readonly "~row": T;
}

/**
 * A lazy, immutable table whose rows are `T`. Transformations give a new table, and actions run
 * the query.
 *
 * A wider table is no narrower one, so a helper is generic: `<T extends { age: number }>`.
 */
export class Dataset<in out T> extends Queryable<T> implements HasRow<T> {
  declare readonly "~row": T;
  readonly #frame: DataFrame;

  /** Takes the frame's row type on trust. Users get Datasets from a `Session` or from `as`. */
  constructor(frame: DataFrame) {
    super({ ...frame["~frame"], exact: true }, erased(decodeObjects));
    this.#frame = new DataFrame(this["~frame"]);
  }

  /**
   * Keeps the named columns, or computes new ones in place of all.
   *
   * @example
   * people.select("name", "age");
   * people.select((c) => ({ name: c.name, months: c.age.mul(12) }));
   */
  select<First extends NameOrCallback, const Names extends readonly string[], R>(
    first: FirstArgument<T, First, Outputs<R>>,
    ...rest: MoreNames<T, First, Names>
  ): Dataset<[First] extends [string] ? Only<T, First | Names[number]> : RowFrom<OutputFields<R>>> {
    return new Dataset(this.#frame.select(erased(first), ...erased<string[]>(rest)));
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<Name extends string, E>(
    name: OneName<Name>,
    compute: (columns: Columns<T>) => Output<E>,
  ): Dataset<Put<T, Name, Field<Name, OutputValue<E>>>> {
    return new Dataset(this.#frame.withColumn(erased(name), erased(compute)));
  }

  /** Adds or replaces several columns, each computed from the columns as they were. */
  withColumns<R>(
    compute: (columns: Columns<T>) => Outputs<R>,
  ): Dataset<Put<T, OutputFields<R>["name"], OutputFields<R>>> {
    return new Dataset(this.#frame.withColumns(erased(compute)));
  }

  /** Removes columns. */
  drop<const Names extends readonly string[]>(
    ...names: ExistingNames<T, Names>
  ): Dataset<Put<T, Names[number]>> {
    return new Dataset(this.#frame.drop(...erased<string[]>(names)));
  }

  /** Renames columns, all at once: `rename({ old: "new" })`. */
  rename<const M extends object>(renames: Renames<T, M>): Dataset<Renamed<T, M>> {
    return new Dataset(this.#frame.rename(erased(renames)));
  }

  /** Converts columns to other types: `cast({ age: "double" })`. A value that does not fit is an error. */
  cast<const M extends object>(casts: Casts<T, M>): Dataset<Cast<T, M>> {
    return new Dataset(this.#frame.cast(erased(casts)));
  }

  /** Keeps the rows for which a condition is true, and neither false nor null. */
  filter<E>(condition: (columns: Columns<T>) => Predicate<E>): Dataset<T> {
    return new Dataset(this.#frame.filter(erased(condition)));
  }

  /**
   * Sorts the rows.
   *
   * @example
   * people.orderBy("name");
   * people.orderBy((c) => [c.age.desc(), c.name]);
   */
  orderBy<First extends NameOrCallback, const Names extends readonly string[], E>(
    first: FirstArgument<T, First, SortKeys<E>> &
      NoInfer<Sortable<T, (First & string) | Names[number]>>,
    ...rest: MoreNames<T, First, Names>
  ): Dataset<T> {
    return new Dataset(this.#frame.orderBy(erased(first), ...erased<string[]>(rest)));
  }

  /** Keeps the first `count` rows. */
  limit(count: number): Dataset<T> {
    return new Dataset(this.#frame.limit(count));
  }

  /**
   * Removes the rows with a null or NaN in any of the named columns, or of all if none is named.
   * Options may follow the names. Those that let some nulls stay keep the row type.
   */
  dropna<const Args extends readonly (string | DropnaOptions)[]>(
    ...args: DropArguments<T, Args>
  ): Dataset<AfterDrop<T, Args>> {
    return new Dataset(this.#frame.dropna(...erased<string[]>(args)));
  }

  /** Replaces null and NaN with a value for each column: `fillna({ age: 0 })`. */
  fillna<const M extends object>(values: Fills<T, M>): Dataset<WithoutNulls<T, keyof M>> {
    return new Dataset(this.#frame.fillna(erased(values)));
  }

  /** Groups the rows that have the same values in these columns. */
  groupBy<const Keys extends readonly string[]>(
    ...keys: ExistingNames<T, Keys> & NoInfer<Sortable<T, Keys[number]>>
  ): GroupedDataset<T, Keys[number]> {
    return new GroupedDataset(this.#frame.groupBy(...erased<string[]>(keys)));
  }

  /** Aggregates the whole table to one row. The table may be empty, so most results can be null. */
  agg<R>(aggregate: (columns: Columns<T>) => Aggregates<R>): Dataset<RowFrom<OutputFields<R>>> {
    return new Dataset(this.#frame.agg(erased(aggregate)));
  }

  /** Deals the rows into one table for each weight. The same seed gives the same split. */
  randomSplit<const Weights extends readonly number[]>(
    weights: Weights,
    options?: SplitOptions,
  ): { -readonly [I in keyof Weights]: Dataset<T> } {
    return erased(this.#frame.randomSplit(weights, options).map((part) => new Dataset(part)));
  }

  /** A table that computes these rows once, at its first action, and holds them from then on. */
  cache(): Dataset<T> {
    return new Dataset(this.#frame.cache());
  }

  /** The count, mean, standard deviation, minimum and maximum of number and string columns. */
  describe<const Names extends readonly string[]>(...names: ExistingNames<T, Names>): DataFrame {
    return loosened(this.#frame.describe(...erased<string[]>(names)));
  }

  /** The same table with no row type: its columns are then checked when it runs. */
  toDF(): DataFrame {
    return loosened(this.#frame);
  }

  /** Reads the table by another schema, which picks, converts and checks its columns. */
  as<S extends Schema>(schema: TableSchema<S> & Readable<T, RowOf<S>>): Dataset<RowOf<S>> {
    return new Dataset(conformFrame(this.#frame, declaredFields(erased(schema))));
  }
}

/** The frame with a DataFrame's rule for names, which falls back to any letter case. */
const loosened = (frame: DataFrame): DataFrame =>
  new DataFrame({ ...frame["~frame"], exact: false });
