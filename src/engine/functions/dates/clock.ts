import { cast } from "../../sql/duckdb/cast.js";
import { type DataType, types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";

const clock = (
  name: string,
  type: DataType,
  summary: string,
  aliases: readonly string[] = [],
): FunctionEntry =>
  define({
    name,
    aliases,
    kind: "scalar",
    summary,
    neverFails: true,
    readsClock: true,
    params: [],
    returns: type,
    display: () => `${name}()`,
    duckdb: (now) => cast(now.join(), types.timestamp, type, "ansi"),
    // The compiler casts every result to its type.
    spark: (now) => now.join(),
  });

export const clockFunctions: readonly FunctionEntry[] = [
  clock("current_date", types.date, "The date on which the query began.", ["curdate"]),
  clock("current_timestamp", types.timestamp, "The instant at which the query began."),
  clock("now", types.timestamp, "The instant at which the query began."),
  clock("localtimestamp", types.timestampNtz, "What the clocks showed when the query began."),
];
