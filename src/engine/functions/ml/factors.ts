import { types } from "../../types/data-type.js";
import { define, type FunctionEntry } from "../entry.js";
import { anything, double } from "../params.js";
import { lowered, place, raise } from "../vector-checks.js";
import { building } from "../vectors.js";

/* The ids and the predictions of a recommender. */

/** Follows the value, in a query and outside one. */
export const NOT_AN_ID =
  ", but an id must be a whole number from -2147483648 to 2147483647. Use StringIndexer for others.";

export const factorFunctions: readonly FunctionEntry[] = [
  define({
    ...building,
    name: "checked_id",
    summary: "A checked number as an integer. Fails unless it is one.",
    params: [double, place],
    returns: types.integer,
    ...lowered(([id, where], sql) => {
      const isId = `${id} BETWEEN -2147483648 AND 2147483647 AND ${id} = floor(${id})`;
      const wrong = raise(sql, where, "holds ", { sql: `${id}` }, NOT_AN_ID);
      return `CASE WHEN ${isId} THEN CAST(${id} AS INT) ELSE ${wrong} END`;
    }),
  }),
  define({
    ...building,
    name: "factor_product",
    summary: "The dot product of two arrays of floats, summed as doubles. NaN if one is null.",
    params: [anything, anything],
    returns: types.float,
    nullable: false,
    duckdb: (both) => {
      const lists = both.map((factors) => `CAST(${factors} AS DOUBLE[])`);
      return `coalesce(list_inner_product(${lists.join(", ")}), CAST('NaN' AS DOUBLE))`;
    },
    spark: ([left, right]) => {
      const terms = `zip_with(${left}, ${right}, (a, b) -> double(a) * double(b))`;
      return `float(coalesce(aggregate(${terms}, 0D, (total, term) -> total + term), double('NaN')))`;
    },
  }),
];
