import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { cache } from "./places.js";

/** The path of a file or folder that `make` has written, now or for the same `recipe` before. */
export async function made(
  name: string,
  recipe: string,
  make: (path: string) => Promise<unknown>,
): Promise<string> {
  const folder = join(cache, "data");
  const digest = createHash("sha256").update(recipe).digest("hex").slice(0, 8);
  const [path, partial] = [join(folder, `${digest}-${name}`), join(folder, `partial-${name}`)];
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  rmSync(partial, { recursive: true, force: true });
  await make(partial);
  renameSync(partial, path);
  return path;
}

/** Writes the rows of a query, in the format of the path's extension. */
export async function writeRows(query: string, path: string, options = ""): Promise<void> {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  await connection.run("SET TimeZone = 'UTC'");
  await connection.run(`COPY (${query}) TO $1 ${options}`, [path]);
  connection.closeSync();
  instance.closeSync();
}

export const dataFile = (name: string, query: string, options = ""): Promise<string> =>
  made(name, query + options, (path) => writeRows(query, path, options));

/** SQL for a whole number below `limit`, which depends on `key` and on `salt` alone. */
export const drawn = (key: string, salt: number, limit: number): string =>
  `(hash((${key})::BIGINT * 1000 + ${salt}) % ${limit})::INTEGER`;

/** The same for a draw from the standard normal distribution. */
export function normal(key: string, salt: number): string {
  const uniform = (more: number): string =>
    `((${drawn(key, salt + more, 2 ** 30)} + 0.5) / ${2 ** 30})`;
  return `(sqrt(-2 * ln(${uniform(0)})) * cos(2 * pi() * ${uniform(500)}))`;
}
