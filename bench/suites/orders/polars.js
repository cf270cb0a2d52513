import pl from "nodejs-polars";
import { digestOf, orderObjects } from "./order.js";

const schema = {
  id: pl.Int64,
  quantity: pl.Int32,
  price: pl.Float64,
  paid: pl.Bool,
  city: pl.String,
  note: pl.String,
  placed: pl.Datetime("ms"),
};

function out(path) {
  const orders = pl.readParquet(path).rechunk();
  return { run: () => orders.toRecords(), answer: digestOf };
}

export async function open(input) {
  let objects;
  const load = {
    before: () => (objects ??= orderObjects(input.rows)),
    run: () => pl.readRecords(objects, { schema }),
    answer: (orders) => digestOf(orders.toRecords()),
  };
  return { ascii: out(input.ascii), unicode: out(input.unicode), in: load, cached: load };
}
