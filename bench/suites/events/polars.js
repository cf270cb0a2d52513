import pl from "nodejs-polars";

const { col, lit } = pl;
const schema = {
  id: pl.Int64,
  user: pl.Int32,
  shop: pl.Int32,
  city: pl.String,
  quantity: pl.Int32,
  price: pl.Float64,
};

/** Each query runs on whichever of the two engines is faster for it. */
const query = (engine, frame) => ({
  run: () => frame().collectSync({ engine }).toRecords(),
  answer: (rows) => rows.map(Object.values),
});

export async function open(input) {
  const events = pl.readParquet(input.events).rechunk();
  const users = pl.readParquet(input.users).rechunk();
  const [rows, price] = [col("price").count().alias("rows"), col("price").sum()];
  return {
    filter: query("streaming", () =>
      events
        .lazy()
        .filter(
          col("quantity")
            .lt(20)
            .and(col("price").gt(50_000))
            .and(col("city").neq(lit("city-7"))),
        )
        .select(rows, col("price").mul(col("quantity")).sum()),
    ),
    group: query("in-memory", () =>
      events.lazy().groupBy(["city", "shop"]).agg(col("quantity").sum(), col("price").mean()),
    ),
    join: query("in-memory", () =>
      events.lazy().join(users.lazy(), { on: "user" }).groupBy("country").agg(rows, price),
    ),
    sort: {
      run: () => events.sort("price"),
      answer: (sorted) => sorted.getColumn("price").gatherEvery(1000).toArray(),
    },
    window: query("in-memory", () =>
      events.lazy().filter(col("price").rank("min", true).over("user").ltEq(3)).select(rows, price),
    ),
    csv: query("streaming", () =>
      pl
        .scanCSV(input.csv, { schema })
        .groupBy("city")
        .agg(col("id").max(), col("user").max(), col("shop").max(), col("quantity").sum(), price),
    ),
  };
}
