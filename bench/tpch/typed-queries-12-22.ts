import { type Column, f } from "typedset";
import { noMoney, type Query, sold, suppliersIn, within } from "./typed-parts.js";

const q12: Query = (t) =>
  t.lineitem
    .filter((c) =>
      c.l_shipmode.isin(["MAIL", "SHIP"]).and(within(c.l_receiptdate, "1994-01-01", "1995-01-01")),
    )
    .filter((c) => c.l_commitdate.lt(c.l_receiptdate).and(c.l_shipdate.lt(c.l_commitdate)))
    .join(t.orders, { on: (l, o) => l.l_orderkey.eq(o.o_orderkey) })
    .withColumn("high", (c) => c.o_orderpriority.isin(["1-URGENT", "2-HIGH"]))
    .groupBy("l_shipmode")
    .agg((c) => ({ high_line_count: f.countIf(c.high), low_line_count: f.countIf(c.high.not()) }))
    .orderBy("l_shipmode");

const q13: Query = (t) =>
  t.customer
    .join(
      t.orders.filter((c) => c.o_comment.like("%special%requests%").not()),
      { on: (c, o) => c.c_custkey.eq(o.o_custkey), how: "left" },
    )
    .groupBy("c_custkey")
    .agg((c) => ({ c_count: f.count(c.o_orderkey) }))
    .groupBy("c_count")
    .agg(() => ({ custdist: f.count() }))
    .orderBy((c) => [c.custdist.desc(), c.c_count.desc()]);

const q14: Query = (t) =>
  sold(t)
    .filter((c) => within(c.l_shipdate, "1995-09-01", "1995-10-01"))
    .join(t.part, { on: (l, p) => l.l_partkey.eq(p.p_partkey) })
    .withColumn("promo", (c) => f.when(c.p_type.startsWith("PROMO"), c.volume).otherwise(noMoney))
    .agg((c) => ({
      promo_revenue: f.lit(100).cast("decimal(5,2)").mul(f.sum(c.promo)).div(f.sum(c.volume)),
    }));

const q15: Query = (t) => {
  const revenue = sold(t)
    .filter((c) => within(c.l_shipdate, "1996-01-01", "1996-04-01"))
    .groupBy("l_suppkey")
    .agg((c) => ({ total_revenue: f.sum(c.volume) }));
  const best = revenue.agg((c) => ({ total_revenue: f.max(c.total_revenue) }));
  return t.supplier
    .join(revenue.join(best, { on: "total_revenue" }), {
      on: (s, r) => s.s_suppkey.eq(r.l_suppkey),
    })
    .select("s_suppkey", "s_name", "s_address", "s_phone", "total_revenue")
    .orderBy("s_suppkey");
};

const q16: Query = (t) =>
  t.part
    .filter((c) =>
      c.p_brand
        .neq("Brand#45")
        .and(c.p_type.startsWith("MEDIUM POLISHED").not())
        .and(c.p_size.isin([3, 9])),
    )
    .join(t.partsupp, { on: (p, ps) => p.p_partkey.eq(ps.ps_partkey) })
    .join(
      t.supplier.filter((c) => c.s_comment.like("%Customer%Complaints%")),
      { on: (ps, s) => ps.ps_suppkey.eq(s.s_suppkey), how: "anti" },
    )
    .groupBy("p_brand", "p_type", "p_size")
    .agg((c) => ({ supplier_cnt: f.countDistinct(c.ps_suppkey) }))
    .orderBy((c) => [c.supplier_cnt.desc(), c.p_brand, c.p_type, c.p_size]);

const q17: Query = (t) =>
  t.part
    .filter((c) => c.p_brand.eq("Brand#23").and(c.p_container.eq("MED BOX")))
    .join(t.lineitem, { on: (p, l) => p.p_partkey.eq(l.l_partkey) })
    .withColumn("usual", (c) => f.avg(c.l_quantity).over({ partitionBy: c.p_partkey }))
    .filter((c) => c.l_quantity.mul(5).lt(c.usual))
    .agg((c) => ({ avg_yearly: f.sum(c.l_extendedprice).div(f.lit(7).cast("decimal(2,1)")) }));

const q18: Query = (t) =>
  t.lineitem
    .groupBy("l_orderkey")
    .agg((c) => ({ quantity: f.sum(c.l_quantity) }))
    .filter((c) => c.quantity.gt(240))
    .join(t.orders, { on: (l, o) => l.l_orderkey.eq(o.o_orderkey) })
    .join(t.customer, { on: (o, c) => o.o_custkey.eq(c.c_custkey) })
    .select("c_name", "c_custkey", "o_orderkey", "o_orderdate", "o_totalprice", "quantity")
    .orderBy((c) => [c.o_totalprice.desc(), c.o_orderdate])
    .limit(100);

const q19: Query = (t) =>
  sold(t)
    .filter((c) =>
      c.l_shipmode.isin(["AIR", "AIR REG"]).and(c.l_shipinstruct.eq("DELIVER IN PERSON")),
    )
    .join(t.part, { on: (l, p) => l.l_partkey.eq(p.p_partkey) })
    .filter((c) => {
      const shipment = (
        brand: string,
        size: string,
        least: number,
        largest: number,
      ): Column<boolean> =>
        c.p_brand
          .eq(brand)
          .and(c.p_container.isin([`${size} BOX`, `${size} PACK`]))
          .and(c.l_quantity.between(least, least + 10))
          .and(c.p_size.between(1, largest));
      return shipment("Brand#12", "SM", 1, 5)
        .or(shipment("Brand#23", "MED", 10, 10))
        .or(shipment("Brand#34", "LG", 20, 15));
    })
    .agg((c) => ({ revenue: f.sum(c.volume) }));

const q20: Query = (t) => {
  const shipped = t.lineitem
    .filter((c) => within(c.l_shipdate, "1994-01-01", "1995-01-01"))
    .rename({ l_partkey: "ps_partkey", l_suppkey: "ps_suppkey" })
    .groupBy("ps_partkey", "ps_suppkey")
    .agg((c) => ({ quantity: f.sum(c.l_quantity) }));
  const excess = t.partsupp
    .join(
      t.part.filter((c) => c.p_name.startsWith("forest")),
      { on: (ps, p) => ps.ps_partkey.eq(p.p_partkey), how: "semi" },
    )
    .join(shipped, { on: ["ps_partkey", "ps_suppkey"] })
    .filter((c) => c.ps_availqty.mul(2).gt(c.quantity));
  return suppliersIn(t, "CANADA")
    .join(excess, { on: (s, ps) => s.s_suppkey.eq(ps.ps_suppkey), how: "semi" })
    .select("s_name", "s_address")
    .orderBy("s_name");
};

const q21: Query = (t) => {
  const late = t.lineitem.filter((c) => c.l_receiptdate.gt(c.l_commitdate));
  return late
    .join(t.lineitem, {
      on: (a, b) => a.l_orderkey.eq(b.l_orderkey).and(a.l_suppkey.neq(b.l_suppkey)),
      how: "semi",
    })
    .join(late, {
      on: (a, b) => a.l_orderkey.eq(b.l_orderkey).and(a.l_suppkey.neq(b.l_suppkey)),
      how: "anti",
    })
    .join(t.orders, { on: (l, o) => l.l_orderkey.eq(o.o_orderkey).and(o.o_orderstatus.eq("F")) })
    .join(suppliersIn(t, "SAUDI ARABIA"), { on: (l, s) => l.l_suppkey.eq(s.s_suppkey) })
    .groupBy("s_name")
    .agg(() => ({ numwait: f.count() }))
    .orderBy((c) => [c.numwait.desc(), c.s_name])
    .limit(100);
};

const q22: Query = (t) => {
  const abroad = t.customer
    .withColumn("cntrycode", (c) => f.substring(c.c_phone, 1, 2))
    .filter((c) => c.cntrycode.isin(["11", "13", "17"]));
  return abroad
    .crossJoin(abroad.filter((c) => c.c_acctbal.gt(0)).agg((c) => ({ usual: f.avg(c.c_acctbal) })))
    .filter((c) => c.c_acctbal.gt(c.usual))
    .join(t.orders, { on: (c, o) => c.c_custkey.eq(o.o_custkey), how: "anti" })
    .groupBy("cntrycode")
    .agg((c) => ({ numcust: f.count(), totacctbal: f.sum(c.c_acctbal) }))
    .orderBy("cntrycode");
};

export const lastQueries = [q12, q13, q14, q15, q16, q17, q18, q19, q20, q21, q22];
