import type { DataFrame } from "../../engine/api/data-frame.js";
import type { Dataset, HasRow } from "../../typed/dataset/dataset.js";
import type { Field, Put } from "../../typed/rows/fields.js";
import type { Outcomes, Verdict } from "../../typed/rows/problem.js";
import type { AnyUse, Breaches, Contract } from "./contract.js";

/** A Dataset whose row `T` keeps the contract. The last member is only there to infer `T`. */
type Suitable<T, C extends Contract> =
  | Outcomes<HasRow<T>, Breaches<T, C>>[T extends unknown ? Verdict<Breaches<T, C>> : never]
  | ([T] extends [never] ? HasRow<T> : never);

/**
 * The table that a stage takes: any DataFrame, or a Dataset that keeps its contract. Overloads
 * would do the same, with errors twice as long.
 */
export type Input<Table, T, C extends Contract> = Table extends DataFrame ? Table : Suitable<T, C>;

type AddedFields<Adds> = Adds extends AnyUse ? Field<Adds["name"], Adds["value"]> : never;

/** A table of the same kind as the input, with the contract's columns added. */
export type Output<Table, T, C extends Contract> = Table extends DataFrame
  ? DataFrame
  : Dataset<Put<T, C["adds"]["name"], AddedFields<C["adds"]>>>;
