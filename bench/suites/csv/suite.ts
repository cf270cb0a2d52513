import { dataFile, drawn } from "../../harness/data.js";
import { atMost, type Goal, type Suite } from "../../harness/suite.js";
import { ordersQuery } from "../orders/suite.js";

export interface Input {
  readonly plain: string;
  readonly quoted: string;
}

const CITIES = ["Oslo", "Tromsø", "Nairobi", "Osaka"];
const PLAIN = "'leave at the door of flat'";
const QUOTED = `['ring twice, then leave at flat', 'the "blue" door of flat', ${PLAIN}, ${PLAIN}][1 + ${drawn("i", 1, 4)}]`;

const goals: Goal[] = [[{ name: "DuckDB SQL", program: "csv/duckdb.ts" }, atMost(1.1)]];

export const csvSuite: Suite = {
  name: "csv",
  ours: { name: "typedset", program: "csv/typedset.ts" },
  works: [
    { job: "plain", title: "CSV of 4M rows with text and times", goals },
    { job: "quoted", title: "The same, half of them with quotes", goals },
  ],
  async prepare({ scale }): Promise<Input> {
    const file = (note: string): Promise<string> =>
      dataFile("orders.csv", ordersQuery(4_000_000 * scale, CITIES, note));
    return { plain: await file(PLAIN), quoted: await file(QUOTED) };
  },
};
