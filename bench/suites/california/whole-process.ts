import { execFileSync } from "node:child_process";
import { job, type Open } from "../../harness/job.js";
import type { Input } from "./suite.js";

/** Times a program from its start to its end. Its last line is JSON: its peak memory, and its answer. */
export const open: Open<Input & { readonly command: string }> = (input) => {
  const [file, ...args] = input.commands[input.command] ?? [""];
  const whole = job({
    run() {
      const printed = execFileSync(file, [...args, input.path, String(input.threads)], {
        encoding: "utf8",
      });
      return JSON.parse(printed.trim().split("\n").at(-1) ?? "") as [number, ...unknown[]];
    },
    peakBytes: ([peak]) => peak,
    answer: ([, ...answer]) => answer,
  });
  return Promise.resolve({ process: whole });
};
