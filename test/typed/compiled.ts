import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs one of the installed compilers. Its errors are part of the output. */
export function tsc(compiler: string, ...args: string[]) {
  const bin = join(root, "node_modules", compiler, "bin/tsc");
  return new Promise<{ ok: boolean; output: string }>((resolve) => {
    execFile(process.execPath, [bin, "--pretty", "false", ...args], (error, stdout, stderr) =>
      resolve({ ok: error === null, output: stdout + stderr }),
    );
  });
}

/** A folder in which `typedset` is its emitted declarations, as it is for a user. */
export async function emitDeclarations() {
  mkdirSync(join(root, ".cache"), { recursive: true });
  const folder = mkdtempSync(join(root, ".cache/declarations-"));
  const config = join(folder, "emit.json");
  const compilerOptions = { emitDeclarationOnly: true, noCheck: true, outDir: "dist" };
  const extended = { extends: "../../tsconfig.build.json", include: ["../../src/index.ts"] };
  writeFileSync(config, JSON.stringify({ ...extended, compilerOptions }));
  const { ok, output } = await tsc("typescript-7", "-p", config);
  if (!ok) throw new Error(output);
  return folder;
}

/** Writes a program of one file into the folder, and gives the path of its tsconfig. */
export function writeProgram(folder: string, name: string, source: string) {
  const config = join(folder, `${name}.json`);
  const compilerOptions = { paths: { typedset: ["./dist/index.d.ts"] } };
  writeFileSync(join(folder, `${name}.ts`), source);
  writeFileSync(
    config,
    JSON.stringify({ extends: "../../tsconfig.json", compilerOptions, include: [`${name}.ts`] }),
  );
  return config;
}
