import type { TableName } from "./tables.js";

type Rows = Record<string, string | number | Date>[];

const DAY = 86_400_000;
const CURRENT_DATE = Date.UTC(1995, 5, 17);
const REGIONS = ["AMERICA", "ASIA", "EUROPE", "MIDDLE EAST"];
const NATIONS = [
  "BRAZIL",
  "CANADA",
  "INDIA",
  "JAPAN",
  "FRANCE",
  "GERMANY",
  "SAUDI ARABIA",
  "EGYPT",
];
const WORDS = "special requests Customer Complaints quick final deposits".split(" ");
const COLOURS = "forest green almond ivory navy".split(" ");

/**
 * Made-up rows in TPC-H's shape, the same on every call. The domains are narrower than dbgen's, so
 * that every query finds rows in a few thousand orders.
 */
export function generate(orderCount: number): Record<TableName, Rows> {
  let state = 7;
  const int = (low: number, high: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return low + Math.floor((state / 2_147_483_647) * (high - low + 1));
  };
  const pick = (...choices: string[]): string => choices[int(0, choices.length - 1)] ?? "";
  const cents = (low: number, high: number): string => (int(low, high) / 100).toFixed(2);
  const words = (from: string[]): string => [pick(...from), pick(...from), pick(...from)].join(" ");
  const keys = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
  const [suppliers, customers, parts] = [orderCount / 50, orderCount / 10, orderCount / 5];
  const supplierOf = (part: number, nth: number): number => ((part + nth * 7) % suppliers) + 1;

  const party = (prefix: string, title: string, key: number): Rows[number] => {
    const nation = key % NATIONS.length;
    return {
      [`${prefix}_name`]: `${title}#${String(key).padStart(9, "0")}`,
      [`${prefix}_address`]: `${int(1, 999)} ${pick(...COLOURS)} road`,
      [`${prefix}_nationkey`]: nation,
      [`${prefix}_phone`]: `${nation + 10}-${int(100, 999)}-${int(1000, 9999)}`,
      [`${prefix}_acctbal`]: cents(-99_999, 999_999),
      [`${prefix}_comment`]: words(WORDS),
    };
  };

  const lineitem: Rows = [];
  const orders = keys(orderCount).map((order) => {
    const ordered = Date.UTC(1992, 0, 1) + int(0, 2400) * DAY;
    const lines = keys(int(1, 7)).map(() => {
      const [part, quantity] = [int(1, parts), int(1, 50)];
      const shipped = ordered + int(1, 121) * DAY;
      const received = shipped + int(1, 30) * DAY;
      return {
        l_orderkey: order,
        l_partkey: part,
        l_suppkey: supplierOf(part, int(0, 3)),
        l_quantity: quantity.toFixed(2),
        l_extendedprice: ((quantity * (90_000 + part * 37)) / 100).toFixed(2),
        l_discount: cents(0, 10),
        l_tax: cents(0, 8),
        l_returnflag: received <= CURRENT_DATE ? pick("R", "A") : "N",
        l_linestatus: shipped > CURRENT_DATE ? "O" : "F",
        l_shipdate: new Date(shipped),
        l_commitdate: new Date(ordered + int(30, 90) * DAY),
        l_receiptdate: new Date(received),
        l_shipinstruct: pick("DELIVER IN PERSON", "NONE"),
        l_shipmode: pick("AIR", "AIR REG", "MAIL", "SHIP", "RAIL"),
      };
    });
    lineitem.push(...lines);
    const statuses = new Set(lines.map((line) => line.l_linestatus));
    return {
      o_orderkey: order,
      // As in TPC-H, a third of the customers never order.
      o_custkey: int(0, Math.floor(customers / 3) - 1) * 3 + int(1, 2),
      o_orderstatus: statuses.size > 1 ? "P" : [...statuses].join(),
      o_totalprice: cents(100_000, 50_000_000),
      o_orderdate: new Date(ordered),
      o_orderpriority: pick("1-URGENT", "2-HIGH", "3-MEDIUM", "5-LOW"),
      o_shippriority: 0,
      o_comment: words(WORDS),
    };
  });

  return {
    region: REGIONS.map((name, key) => ({ r_regionkey: key, r_name: name })),
    nation: NATIONS.map((name, key) => ({ n_nationkey: key, n_name: name, n_regionkey: key >> 1 })),
    supplier: keys(suppliers).map((key) => ({ s_suppkey: key, ...party("s", "Supplier", key) })),
    customer: keys(customers).map((key) => ({
      c_custkey: key,
      ...party("c", "Customer", key),
      c_mktsegment: pick("BUILDING", "MACHINERY", "HOUSEHOLD"),
    })),
    part: keys(parts).map((key) => ({
      p_partkey: key,
      p_name: words(COLOURS),
      p_mfgr: `Manufacturer#${int(1, 5)}`,
      p_brand: pick("Brand#12", "Brand#23", "Brand#34", "Brand#45"),
      p_type: `${pick("PROMO", "ECONOMY", "MEDIUM")} ${pick("ANODIZED", "POLISHED")} ${pick("STEEL", "BRASS")}`,
      p_size: int(1, 15),
      p_container: `${pick("SM", "MED", "LG")} ${pick("BOX", "PACK", "JAR")}`,
    })),
    partsupp: keys(parts).flatMap((part) =>
      [0, 1, 2, 3].map((nth) => ({
        ps_partkey: part,
        ps_suppkey: supplierOf(part, nth),
        ps_availqty: int(1, 99),
        ps_supplycost: cents(100, 100_000),
      })),
    ),
    orders,
    lineitem,
  };
}
