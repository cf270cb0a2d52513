import { DuckDBInstance } from "@duckdb/node-api";
import { desc, loadCSV, op, table } from "arquero";

/** Arquero reads no Parquet. It is fastest on plain typed arrays, so it is given those. */
async function load(path, arrays) {
  const connection = await (await DuckDBInstance.create()).connect();
  const columns = {};
  for (const [name, kind] of Object.entries(arrays)) {
    const result = await connection.runAndReadAll(`SELECT "${name}" FROM read_parquet($1)`, [path]);
    const [values] = result.getColumns();
    columns[name] = kind === Array ? values : kind.from(values, Number);
  }
  connection.closeSync();
  return table(columns);
}

const query = (run) => ({
  run: async () => (await run()).objects(),
  answer: (rows) => rows.map(Object.values),
});

export async function open(input) {
  const events = await load(input.events, {
    id: Float64Array,
    user: Int32Array,
    shop: Int32Array,
    city: Array,
    quantity: Int32Array,
    price: Float64Array,
  });
  const users = await load(input.users, { user: Int32Array, country: Array });
  const totals = { rows: op.count(), price: op.sum("price") };
  const parse = { id: Number, user: Number, shop: Number, quantity: Number, price: Number };
  return {
    filter: query(() =>
      events
        .filter((d) => d.quantity < 20 && d.price > 50_000 && d.city !== "city-7")
        .rollup({ rows: op.count(), revenue: (d) => op.sum(d.price * d.quantity) }),
    ),
    group: query(() =>
      events
        .groupby("city", "shop")
        .rollup({ quantity: op.sum("quantity"), price: op.mean("price") }),
    ),
    join: query(() =>
      events
        .select("user", "price")
        .lookup(users, "user", "country")
        .groupby("country")
        .rollup(totals),
    ),
    sort: {
      run: () => events.orderby("price").reify(),
      answer: (sorted) => Array.from(sorted.array("price")).filter((_, i) => i % 1000 === 0),
    },
    window: query(() =>
      events
        .groupby("user")
        .orderby(desc("price"))
        .filter(() => op.rank() <= 3)
        .ungroup()
        .unorder()
        .rollup(totals),
    ),
    csv: query(async () =>
      (await loadCSV(input.csv, { autoType: false, parse })).groupby("city").rollup({
        id: op.max("id"),
        user: op.max("user"),
        shop: op.max("shop"),
        quantity: op.sum("quantity"),
        price: op.sum("price"),
      }),
    ),
  };
}
