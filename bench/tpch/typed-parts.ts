// What several of the typed queries share.
import { type Column, type DataFrame, type Dataset, type Decimal, f } from "typedset";
import type { Tables } from "./tables.js";

type RowIn<D> = D extends Dataset<infer T> ? T : never;

/** The lines, each with what it brought in after its discount. */
export const sold = ({
  lineitem,
}: Tables): Dataset<RowIn<Tables["lineitem"]> & { volume: Decimal }> =>
  lineitem.withColumn("volume", (c) => c.l_extendedprice.mul(c.l_discount.neg().add(1)));

/** Whether a date is from `start` up to, but not including, `end`. */
export const within = (date: Column<Date>, start: string, end: string): Column<boolean> =>
  date.gte(new Date(start)).and(date.lt(new Date(end)));

export const noMoney: Column<Decimal, never> = f.lit(0).cast("decimal(1,0)");

/** The suppliers of one nation. */
export const suppliersIn = ({ supplier, nation }: Tables, name: string): Tables["supplier"] =>
  supplier.join(
    nation.filter((c) => c.n_name.eq(name)),
    { on: (s, n) => s.s_nationkey.eq(n.n_nationkey), how: "semi" },
  );

/** The nations of one region. */
export const nationsIn = ({ nation, region }: Tables, name: string): Tables["nation"] =>
  nation.join(
    region.filter((c) => c.r_name.eq(name)),
    { on: (n, r) => n.n_regionkey.eq(r.r_regionkey), how: "semi" },
  );

/** Query 11 asks for a share of the stock that depends on the tables' `scale`. */
export type Query = (tables: Tables, scale?: number) => { toDF(): DataFrame };
