import { readdirSync } from "node:fs";
import type { DataFrame } from "typedset";

export type Tables = Record<"people" | "orders" | "nobody", DataFrame>;

/** A query over the tables of tables.json. Spark's answer is to `sql` or `pyspark`. */
export interface QueryCase {
  sql?: string;
  /** A Python expression over the tables, with `F` and `Window` in scope. */
  pyspark?: string;
  /** The same through our API. */
  api?: (tables: Tables) => DataFrame;
  /** Whether the rows' order is part of the answer. */
  ordered?: boolean;
  /** Why our answer is not Spark's. The test fails once it is. */
  differs?: string;
}

/** The files of `cases`, each of which exports its cases by title. */
export const loadCases = () =>
  Promise.all(
    readdirSync(new URL("cases", import.meta.url)).map(async (file) => {
      const module = await import(
        /* @vite-ignore */ new URL(`cases/${file}`, import.meta.url).href
      );
      return { name: file.replace(".ts", ""), cases: module.cases as Record<string, QueryCase> };
    }),
  );
