import { f } from "typedset";
import { nationsIn, noMoney, type Query, sold, suppliersIn, within } from "./typed-parts.js";

const q1: Query = (t) =>
  sold(t)
    .filter((c) => c.l_shipdate.lte(new Date("1998-09-02")))
    .groupBy("l_returnflag", "l_linestatus")
    .agg((c) => ({
      sum_qty: f.sum(c.l_quantity),
      sum_base_price: f.sum(c.l_extendedprice),
      sum_disc_price: f.sum(c.volume),
      sum_charge: f.sum(c.volume.mul(c.l_tax.add(1))),
      avg_qty: f.avg(c.l_quantity),
      avg_price: f.avg(c.l_extendedprice),
      avg_disc: f.avg(c.l_discount),
      count_order: f.count(),
    }))
    .orderBy("l_returnflag", "l_linestatus");

const q2: Query = (t) =>
  t.part
    .filter((c) => c.p_size.eq(15).and(c.p_type.endsWith("BRASS")))
    .join(t.partsupp, { on: (p, ps) => p.p_partkey.eq(ps.ps_partkey) })
    .join(t.supplier, { on: (ps, s) => ps.ps_suppkey.eq(s.s_suppkey) })
    .join(nationsIn(t, "EUROPE"), { on: (s, n) => s.s_nationkey.eq(n.n_nationkey) })
    .withColumn("least", (c) => f.min(c.ps_supplycost).over({ partitionBy: c.p_partkey }))
    .filter((c) => c.ps_supplycost.eq(c.least))
    .select(
      "s_acctbal",
      "s_name",
      "n_name",
      "p_partkey",
      "p_mfgr",
      "s_address",
      "s_phone",
      "s_comment",
    )
    .orderBy((c) => [c.s_acctbal.desc(), c.n_name, c.s_name, c.p_partkey])
    .limit(100);

const q3: Query = (t) =>
  t.customer
    .filter((c) => c.c_mktsegment.eq("BUILDING"))
    .join(t.orders, { on: (c, o) => c.c_custkey.eq(o.o_custkey) })
    .join(sold(t), { on: (o, l) => o.o_orderkey.eq(l.l_orderkey) })
    .filter((c) =>
      c.o_orderdate.lt(new Date("1995-03-15")).and(c.l_shipdate.gt(new Date("1995-03-15"))),
    )
    .groupBy("l_orderkey", "o_orderdate", "o_shippriority")
    .agg((c) => ({ revenue: f.sum(c.volume) }))
    .select("l_orderkey", "revenue", "o_orderdate", "o_shippriority")
    .orderBy((c) => [c.revenue.desc(), c.o_orderdate])
    .limit(10);

const q4: Query = (t) =>
  t.orders
    .filter((c) => within(c.o_orderdate, "1993-07-01", "1993-10-01"))
    .join(
      t.lineitem.filter((c) => c.l_commitdate.lt(c.l_receiptdate)),
      { on: (o, l) => o.o_orderkey.eq(l.l_orderkey), how: "semi" },
    )
    .groupBy("o_orderpriority")
    .agg(() => ({ order_count: f.count() }))
    .orderBy("o_orderpriority");

const q5: Query = (t) =>
  t.customer
    .join(t.orders, { on: (c, o) => c.c_custkey.eq(o.o_custkey) })
    .filter((c) => within(c.o_orderdate, "1994-01-01", "1995-01-01"))
    .join(sold(t), { on: (o, l) => o.o_orderkey.eq(l.l_orderkey) })
    .join(t.supplier, {
      on: (l, s) => l.l_suppkey.eq(s.s_suppkey).and(l.c_nationkey.eq(s.s_nationkey)),
    })
    .join(nationsIn(t, "ASIA"), { on: (s, n) => s.s_nationkey.eq(n.n_nationkey) })
    .groupBy("n_name")
    .agg((c) => ({ revenue: f.sum(c.volume) }))
    .orderBy((c) => c.revenue.desc());

const q6: Query = (t) =>
  t.lineitem
    .filter((c) => within(c.l_shipdate, "1994-01-01", "1995-01-01"))
    .filter((c) => c.l_discount.between(0.05, 0.07).and(c.l_quantity.lt(24)))
    .agg((c) => ({ revenue: f.sum(c.l_extendedprice.mul(c.l_discount)) }));

const q7: Query = (t) => {
  const pair = t.nation.filter((c) => c.n_name.isin(["FRANCE", "GERMANY"]));
  return sold(t)
    .filter((c) => within(c.l_shipdate, "1995-01-01", "1997-01-01"))
    .join(t.supplier, { on: (l, s) => l.l_suppkey.eq(s.s_suppkey) })
    .join(t.orders, { on: (l, o) => l.l_orderkey.eq(o.o_orderkey) })
    .join(t.customer, { on: (o, c) => o.o_custkey.eq(c.c_custkey) })
    .join(pair, { on: (s, n) => s.s_nationkey.eq(n.n_nationkey) })
    .join(pair, {
      on: (c, n) => c.c_nationkey.eq(n.n_nationkey).and(c.n_name.neq(n.n_name)),
      suffix: "2",
    })
    .withColumns((c) => ({
      supp_nation: c.n_name,
      cust_nation: c.n_name2,
      l_year: f.year(c.l_shipdate),
    }))
    .groupBy("supp_nation", "cust_nation", "l_year")
    .agg((c) => ({ revenue: f.sum(c.volume) }))
    .orderBy("supp_nation", "cust_nation", "l_year");
};

const q8: Query = (t) =>
  t.part
    .filter((c) => c.p_type.eq("ECONOMY ANODIZED STEEL"))
    .join(sold(t), { on: (p, l) => p.p_partkey.eq(l.l_partkey) })
    .join(t.orders, { on: (l, o) => l.l_orderkey.eq(o.o_orderkey) })
    .filter((c) => within(c.o_orderdate, "1995-01-01", "1997-01-01"))
    .join(t.customer, { on: (o, c) => o.o_custkey.eq(c.c_custkey) })
    .join(nationsIn(t, "AMERICA"), { on: (c, n) => c.c_nationkey.eq(n.n_nationkey), how: "semi" })
    .join(t.supplier, { on: (l, s) => l.l_suppkey.eq(s.s_suppkey) })
    .join(t.nation, { on: (s, n) => s.s_nationkey.eq(n.n_nationkey) })
    .withColumn("o_year", (c) => f.year(c.o_orderdate))
    .groupBy("o_year")
    .agg((c) => ({
      mkt_share: f
        .sum(f.when(c.n_name.eq("BRAZIL"), c.volume).otherwise(noMoney))
        .div(f.sum(c.volume)),
    }))
    .orderBy("o_year");

const q9: Query = (t) =>
  t.part
    .filter((c) => c.p_name.contains("green"))
    .join(sold(t), { on: (p, l) => p.p_partkey.eq(l.l_partkey) })
    .join(t.partsupp, {
      on: (l, ps) => l.l_suppkey.eq(ps.ps_suppkey).and(l.l_partkey.eq(ps.ps_partkey)),
    })
    .join(t.orders, { on: (l, o) => l.l_orderkey.eq(o.o_orderkey) })
    .join(t.supplier, { on: (l, s) => l.l_suppkey.eq(s.s_suppkey) })
    .join(t.nation, { on: (s, n) => s.s_nationkey.eq(n.n_nationkey) })
    .withColumns((c) => ({ nation: c.n_name, o_year: f.year(c.o_orderdate) }))
    .groupBy("nation", "o_year")
    .agg((c) => ({ sum_profit: f.sum(c.volume.sub(c.ps_supplycost.mul(c.l_quantity))) }))
    .orderBy((c) => [c.nation, c.o_year.desc()]);

const q10: Query = (t) =>
  t.orders
    .filter((c) => within(c.o_orderdate, "1993-10-01", "1994-01-01"))
    .join(sold(t), { on: (o, l) => o.o_orderkey.eq(l.l_orderkey).and(l.l_returnflag.eq("R")) })
    .join(t.customer, { on: (o, c) => o.o_custkey.eq(c.c_custkey) })
    .join(t.nation, { on: (c, n) => c.c_nationkey.eq(n.n_nationkey) })
    .groupBy("c_custkey", "c_name", "c_acctbal", "c_phone", "n_name", "c_address", "c_comment")
    .agg((c) => ({ revenue: f.sum(c.volume) }))
    .select(
      "c_custkey",
      "c_name",
      "revenue",
      "c_acctbal",
      "n_name",
      "c_address",
      "c_phone",
      "c_comment",
    )
    .orderBy((c) => c.revenue.desc())
    .limit(20);

const q11: Query = (t, scale = 0.01) =>
  t.partsupp
    .join(suppliersIn(t, "GERMANY"), { on: (ps, s) => ps.ps_suppkey.eq(s.s_suppkey) })
    .groupBy("ps_partkey")
    .agg((c) => ({ value: f.sum(c.ps_supplycost.mul(c.ps_availqty.cast("decimal(10,0)"))) }))
    .withColumn("total", (c) => f.sum(c.value).over({}))
    .filter((c) => c.value.mul(f.lit(10_000 * scale).cast("decimal(10,0)")).gt(c.total))
    .drop("total")
    .orderBy((c) => c.value.desc());

export const firstQueries = [q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11];
