/** A table whose rows are in the engine's memory. */
export async function held<Table extends { count(): Promise<number> }>(table: {
  cache(): Table;
}): Promise<Table> {
  const cached = table.cache();
  await cached.count();
  return cached;
}
