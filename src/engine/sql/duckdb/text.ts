/** Text as a DuckDB literal. A NUL would end the statement, so it is spelt as a call. */
export function quote(text: string): string {
  const parts = text.split("\0").map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? parts.join("") : `(${parts.join(" || chr(0) || ")})`;
}

/**
 * SQL that fails with an `ExecutionError` of one of Spark's error classes. `message` holds fixed
 * words, and SQL for the parts that depend on the row.
 */
export function fail(errorClass: string, ...message: (string | { sql: string })[]): string {
  const parts = [`[${errorClass}] `, ...message].map((part) =>
    typeof part === "string" ? quote(part) : part.sql,
  );
  return `error(concat(${parts.join(", ")}))`;
}
