import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

const folder = fileURLToPath(new URL("../../../shared", import.meta.url));

/** The path of a file in `../shared`, the folder of public data sets beside the repository. */
export const sharedPath = (relative: string) => join(folder, relative);

/** A suite that needs `../shared`. Without the folder it is skipped, or fails when `CI` is set. */
export function describeWithSharedData(name: string, body: () => void) {
  if (existsSync(folder)) {
    describe(name, body);
    return;
  }
  const reason = `"${name}" needs the data in ../shared, and there is no such folder.`;
  // The body is never called, since it may read the data while it declares its tests.
  describe(name, () => {
    it("has its data", (context) => {
      if (process.env.CI) throw new Error(reason);
      process.stderr.write(`Skipped: ${reason}\n`);
      context.skip(reason);
    });
  });
}
