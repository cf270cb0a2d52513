import { specifiedQueries } from "./sql-queries.js";

/** The queries in DuckDB's SQL, where a date plus an interval is a timestamp, and slower to compare. */
export const duckdbQueriesAt = (scale: number): readonly string[] =>
  specifiedQueries((moved) => `CAST(${moved} AS DATE)`, scale);
