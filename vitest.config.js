import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** The folders of `test` that run on both engines. */
const engineNeutral = [
  "conformance",
  "engine/analyzer",
  "engine/api",
  "engine/display",
  "engine/long-plans",
  "ml/both",
  "pipelines",
  "sources",
];

/** Tests of both engines that take long on Spark, where only `THOROUGH=1` runs them. */
const thorough = [
  "test/engine/api/random-split.test.ts",
  "test/engine/long-plans/stages.test.ts",
  "test/sources/{json,several-files}.test.ts",
];

/** The tests on the embedded engine that start processes or need much data, and take seconds each. */
const slow = [
  "test/built/bundle.test.ts",
  "test/conformance/streams/streams.test.ts",
  "test/effect/{leaks,lifetime}.test.ts",
  "test/engine/backend/duckdb/files/csv-cells.test.ts",
  "test/engine/backend/duckdb/spill.test.ts",
  "test/engine/backend/duckdb/write/local-publisher.test.ts",
  "test/engine/backend/spark/executors/command.test.ts",
  "test/engine/runtime/cuts/cut-plan.test.ts",
  "test/engine/streams/embedded/loop/killed.test.ts",
  "test/engine/streams/embedded/state/{keyed-state,watermarks}.test.ts",
  "test/examples/effect.test.ts",
  "test/engine/user-code/toolchains.test.ts",
  "test/examples/examples.test.ts",
  "test/examples/streams.test.ts",
  "test/examples/user-functions.test.ts",
  "test/ml/persistence/no-engine.test.ts",
  "test/ml/tree/grow/{splits,threads}.test.ts",
  "test/pipelines/**/*.test.ts",
  "test/engine/streams/unheeded-failure.test.ts",
  "test/typed/dataset/user-functions.test.ts",
];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^typedset$/, replacement: source("index.ts") },
      { find: /^typedset\/ml$/, replacement: source("ml/index.ts") },
      { find: /^typedset\/effect$/, replacement: source("effect/index.ts") },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Importing the engine afresh for each file would cost more than most files' tests do.
    isolate: false,
    // CI runs vitest six times on the same sources.
    experimental: { fsModuleCache: Boolean(process.env.CI) },
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/package/**", "test/spark/**", "test/stores/**", ...slow],
          env: { SPARK_REMOTE: "" },
        },
      },
      {
        extends: true,
        test: {
          name: "spark",
          include: [
            ...["spark", ...engineNeutral].map((folder) => `test/${folder}/**/*.test.ts`),
            "test/typed/dataset/combining.test.ts",
          ],
          exclude: process.env.THOROUGH ? [] : thorough,
          globalSetup: "test/support/spark-set-up.ts",
        },
      },
      {
        extends: true,
        test: {
          name: "stores",
          include: ["test/stores/**/*.test.ts"],
          env: { SPARK_REMOTE: "" },
        },
      },
      { extends: true, test: { name: "slow", include: slow, env: { SPARK_REMOTE: "" } } },
      { extends: true, test: { name: "package", include: ["test/package/**/*.test.ts"] } },
    ],
  },
});
