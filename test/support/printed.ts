import { format } from "node:util";
import { vi } from "vitest";

/** What an action prints, without the line end that follows its last line. */
export async function printed(action: () => Promise<unknown>) {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  try {
    await action();
    return log.mock.calls.map((args) => format(...args)).join("\n");
  } finally {
    log.mockRestore();
  }
}
