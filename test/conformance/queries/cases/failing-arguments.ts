import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

/** A number from a call that could have failed. */
const N = "F.element_at(F.array('id'), 1)";
const n = f.elementAt(f.array("id"), 1);

export const cases: Record<string, QueryCase> = {
  "dates and times are made of fields that could fail": {
    pyspark: `people.select(F.make_date(F.lit(2024), ${N}, ${N}).alias('date'),
      F.make_timestamp_ntz(F.lit(2024), ${N}, ${N}, ${N}, ${N}, ${N}).alias('time'))`,
    api: ({ people }) =>
      people.select(
        f.makeDate(2024, n, n).alias("date"),
        f.makeTimestampNtz(2024, n, n, n, n, n).alias("time"),
      ),
  },
};
