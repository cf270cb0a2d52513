import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "typedset-install-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// The variables that `npm run` sets would point the inner npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache|cafile))/.test(name),
  ),
);
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const quickly = ["--prefer-offline", "--no-audit", "--no-fund"];

function tarball() {
  run(root, "npm", "pack", "--pack-destination", scratch);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz"))!,
  );
}

const readsS3 = `
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  const { Session } = await import("typedset");
  const server = (await import("node:http")).createServer((_, reply) => reply.writeHead(404).end());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
  const endpoint = "http://127.0.0.1:" + server.address().port;
  const credentials = { accessKeyId: "dummy", secretAccessKey: "dummy" };
  const s3 = { endpoint, region: "us-east-1", forcePathStyle: true, credentials };
  await (await Session.open({ remote: false, s3 })).read.csv("s3://bucket/a.csv").count();`;

// It never stops its session, so it ends only if idle threads let it.
const fitsOnThreads = `
  const { Session } = await import("typedset");
  const { KMeans, VectorAssembler } = await import("typedset/ml");
  let threads = 0;
  process.on("worker", () => threads++);
  const session = await Session.open({ remote: false, threads: 2 });
  const rows = session.range(1e6).select((c) => ({ x: c.id.mod(2), y: c.id.mod(2).mul(5) }));
  const points = new VectorAssembler({ inputCols: ["x", "y"], outputCol: "features" }).transform(rows);
  const { clusterCenters } = await new KMeans({ k: 2 }).fit(points);
  console.log(threads, clusterCenters.map((centre) => centre.toArray().join()).sort().join(" "));`;

// With no import of the main entry.
const usesEffect = `
  import * as Effect from "effect/Effect";
  import { count, CurrentSession } from "typedset/effect";
  import { z } from "zod";
  const ids = z.object({ id: z.int() });
  const program = CurrentSession.use((session) => count(session.range(3).toDF().as(ids)));
  const layer = CurrentSession.layer({ remote: false });
  const rows: number = await Effect.runPromise(Effect.provide(program, layer));
  console.log(String(rows));`;

it.each([
  ["a tarball", tarball, "typescript"],
  ["a git URL", () => `git+${pathToFileURL(root).href}`, "typescript-7"],
])(
  "installs from %s, and compiles and runs the README's example",
  { timeout: 600_000 },
  (name, source, compiler) => {
    const project = join(scratch, name.replaceAll(" ", "-"));
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), "{}");
    run(project, "npm", "install", ...quickly, source(), "zod", "@types/node@20");

    const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(join(root, "README.md"), "utf8"))!;
    writeFileSync(join(project, "example.mts"), example!);
    writeFileSync(join(project, "effect.mts"), usesEffect);
    const options =
      "--strict --skipLibCheck --module nodenext --target es2022 --lib esnext --types node";
    const tsc = join(root, "node_modules", compiler, "bin/tsc");
    run(project, process.execPath, tsc, ...options.split(" "), "example.mts", "effect.mts");

    const output = run(project, process.execPath, "example.mjs");
    expect(output).toContain("|Leeds|    2| 600.0|\n| York|    2|1050.0|");
    expect(output).toContain("[ 450, 750, 900, 1200 ]");
    expect(run(project, process.execPath, "effect.mjs")).toBe("3\n");
    expect(() => run(project, process.execPath, "--input-type=module", "-e", readsS3)).toThrow(
      "Run: npm install @aws-sdk/client-s3",
    );
    expect(run(project, process.execPath, "--input-type=module", "-e", fitsOnThreads)).toBe(
      "2 0,0 1,5\n",
    );
    const inside = 'await import("typedset/dist/engine/api/row.js")';
    expect(() => run(project, process.execPath, "--input-type=module", "-e", inside)).toThrow(
      "ERR_PACKAGE_PATH_NOT_EXPORTED",
    );
  },
);
