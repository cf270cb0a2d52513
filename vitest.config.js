import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^typedset$/, replacement: source("index.ts") },
      { find: /^typedset\/ml$/, replacement: source("ml/index.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Importing the engine afresh for each file would cost more than most files' tests do.
    isolate: false,
  },
});
