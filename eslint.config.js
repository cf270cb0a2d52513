import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Imports go one way: effect, ml, typed, engine. The entry files stand above them all. */
const layer = (name, forbidden) => ({
  files: [`src/${name}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: [{ name: "effect", message: "Import by sub-path: the index is slow to load." }],
        patterns: [
          { regex: "^typedset(/|$)|^(\\.\\./)+index\\.js$", message: "Entries stand above." },
          ...forbidden.map((above) => ({
            regex: `^(\\.\\./)+${above}/`,
            message: `src/${name} must not import from src/${above}.`,
          })),
        ],
      },
    ],
  },
});

export default defineConfig(
  { ignores: ["dist", ".cache", "src/engine/wasm/built", "examples/typo/typo.ts"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["src/**/*.ts", "examples/**/*.ts", "bench/**/*.ts", "scripts/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      "@typescript-eslint/restrict-template-expressions": [
        "error",
        { allowNumber: true, allow: [{ from: "file", name: "Operand" }] },
      ],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ["test/**", "**/*.js"],
    languageOptions: { globals: { URL: "readonly", process: "readonly", console: "readonly" } },
    rules: { "@typescript-eslint/no-non-null-assertion": "off" },
  },
  layer("engine", ["typed", "ml", "effect"]),
  layer("typed", ["ml", "effect"]),
  layer("ml", ["effect"]),
  layer("effect", []),
);
