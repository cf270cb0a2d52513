import type { GroupedData } from "../../engine/api/grouped-data.js";
import type { Field, Only } from "../rows/fields.js";
import type { Problem } from "../rows/problem.js";
import { Dataset } from "./dataset.js";
import { erased } from "./erased.js";
import type { Aggregates, GroupColumns, OutputFields } from "./outputs.js";

type FreeForCount<Keys> = "count" extends Keys
  ? Problem<"A group key is already named 'count'. Use agg().">
  : unknown;

/** The rows of a `Dataset<T>` in groups, by the columns `Keys`. */
export class GroupedDataset<in out T, in out Keys> {
  readonly #groups: GroupedData;

  constructor(groups: GroupedData) {
    this.#groups = groups;
  }

  /** One row for each group: its keys, and its number of rows as `count`. */
  count(
    this: GroupedDataset<T, Keys> & FreeForCount<Keys>,
  ): Dataset<Only<T, Keys, Field<"count", number>>> {
    return new Dataset(this.#groups.count());
  }

  /**
   * One row for each group: its keys, and these aggregates.
   *
   * @example
   * sales.groupBy("city").agg((c) => ({ total: f.sum(c.price) }));
   */
  agg<R>(
    aggregate: (columns: GroupColumns<T, Keys>) => Aggregates<R, Keys>,
  ): Dataset<Only<T, Keys, OutputFields<R>>> {
    return new Dataset(this.#groups.agg(erased(aggregate)));
  }
}
