import { type Dataset, type RowOf, t } from "typedset";
import { z } from "zod";

const [key, text, money, day] = [z.int32(), z.string(), t.decimal(15, 2), t.date()];

/** The tables of TPC-H, with the columns that its queries read. */
export const schemas = {
  region: z.object({ r_regionkey: key, r_name: text }),
  nation: z.object({ n_nationkey: key, n_name: text, n_regionkey: key }),
  supplier: z.object({
    s_suppkey: key,
    s_name: text,
    s_address: text,
    s_nationkey: key,
    s_phone: text,
    s_acctbal: money,
    s_comment: text,
  }),
  customer: z.object({
    c_custkey: key,
    c_name: text,
    c_address: text,
    c_nationkey: key,
    c_phone: text,
    c_acctbal: money,
    c_mktsegment: text,
    c_comment: text,
  }),
  part: z.object({
    p_partkey: key,
    p_name: text,
    p_mfgr: text,
    p_brand: text,
    p_type: text,
    p_size: key,
    p_container: text,
  }),
  partsupp: z.object({ ps_partkey: key, ps_suppkey: key, ps_availqty: key, ps_supplycost: money }),
  orders: z.object({
    o_orderkey: key,
    o_custkey: key,
    o_orderstatus: text,
    o_totalprice: money,
    o_orderdate: day,
    o_orderpriority: text,
    o_shippriority: key,
    o_comment: text,
  }),
  lineitem: z.object({
    l_orderkey: key,
    l_partkey: key,
    l_suppkey: key,
    l_quantity: money,
    l_extendedprice: money,
    l_discount: money,
    l_tax: money,
    l_returnflag: text,
    l_linestatus: text,
    l_shipdate: day,
    l_commitdate: day,
    l_receiptdate: day,
    l_shipinstruct: text,
    l_shipmode: text,
  }),
};

export type TableName = keyof typeof schemas;

export type Tables = { readonly [Name in TableName]: Dataset<RowOf<(typeof schemas)[Name]>> };
