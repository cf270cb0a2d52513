// What a long chain on a wide table costs the compiler. The count is the same on every machine.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const repository = fileURLToPath(new URL("..", import.meta.url));

/** The target for `countInstantiations`. */
export const MOST_INSTANTIATIONS = 200_000;

/** The start of a program, which declares `wide`: a table of 80 columns. */
export const wideTable = `
import { type Dataset, f, type Session } from "typedset";
import { z } from "zod";
declare const session: Session;
const wide = session.read.csv("wide.csv", { schema: z.object({
  ${Array.from({ length: 76 }, (_, i) => `c${i}: z.number(),`).join(" ")}
  medianIncome: z.number(), age: z.int32(), city: z.string().optional(), role: z.enum(["admin", "guest"]),
}) });
`;

/** Steps to follow `wide`. Each adds a column, and reads the one before it. */
export const growing = (steps: number): string =>
  Array.from(
    { length: steps },
    (_, i) => `.withColumn("x${i + 1}", (c) => c.${i === 0 ? "age" : `x${i}`}.add(c.c${i % 76}))`,
  ).join("\n");

/** The type instantiations that it takes to check steps on `wide`, with the declarations in `dist`. */
export function countInstantiations(dist: string, steps: string = growing(100)): number {
  const config: unknown = ts.readConfigFile(join(repository, "tsconfig.json"), (path) =>
    ts.sys.readFile(path),
  ).config;
  const options = {
    ...ts.parseJsonConfigFileContent(config, ts.sys, repository).options,
    paths: { typedset: [join(dist, "index.d.ts")] },
  };
  const path = join(repository, "chain.ts");
  const host = ts.createCompilerHost(options);
  host.readFile = (name) =>
    join(name) === path ? `${wideTable}wide${steps}.collect();` : ts.sys.readFile(name);

  const program = ts.createProgram([path], options, host);
  const chain = program.getSourceFile(path);
  const errors = program.getSemanticDiagnostics(chain);
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, host));
  return program.getInstantiationCount();
}
