import * as Effect from "effect/Effect";
import type { Scoped } from "../backend.js";

/** The tasks of every open session. One listener serves them all, and only while there are any. */
const tasks = new Set<() => void>();

function runAll(): void {
  for (const task of [...tasks].reverse()) task();
}

/** Runs a task if the process exits before the scope closes. The last to be added goes first. */
export function atExit(task: () => void): Scoped<void> {
  return Effect.acquireRelease(
    Effect.sync(() => {
      if (tasks.size === 0) process.on("exit", runAll);
      tasks.add(task);
    }),
    () =>
      Effect.sync(() => {
        tasks.delete(task);
        if (tasks.size === 0) process.off("exit", runAll);
      }),
  );
}
