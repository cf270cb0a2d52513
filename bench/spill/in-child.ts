import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const CHILD = "--job";

export interface Peak {
  readonly peakBytes: number;
}

/** A process's peak never falls, so each job has its own: the script at `url`, which calls `asChild`. */
export function inChild(url: string, ...job: unknown[]): unknown {
  const args = [fileURLToPath(url), CHILD, JSON.stringify(job)];
  const output = execFileSync(process.execPath, [...process.execArgv, ...args], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output);
}

/** If `inChild` started this process, runs its job and reports the outcome with the `Peak`. */
export async function asChild(run: (...job: never) => Promise<object>): Promise<boolean> {
  const [first, job = ""] = process.argv.slice(2);
  if (first !== CHILD) return false;
  const outcome = await run(...(JSON.parse(job) as never));
  console.log(JSON.stringify({ ...outcome, peakBytes: 1024 * process.resourceUsage().maxRSS }));
  return true;
}
