/** Examples whose values change from run to run or come in no given order, so that only their types are compared. */
export const varying =
  /current_(date|timestamp)|localtimestamp|curdate|\bnow\(|unix_timestamp\(\)|(listagg|string_agg)\(DISTINCT/i;

/**
 * Where the embedded engine is known to differ on one of Spark's examples: by function, a part of
 * the example's text and the reason. A test fails once its difference is gone.
 */
export const exampleDifferences: Record<string, Record<string, string>> = {
  collect_set: { "(1), (2), (1)": "The values come in no given order." },
  mode: { "mode(col, false)": "Of several most frequent values, any may be given." },
};
