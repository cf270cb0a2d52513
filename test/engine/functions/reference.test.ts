import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { referenceText } from "../../../scripts/reference-text.js";

it("docs/functions.md is what `npm run docs` writes", () => {
  expect(readFileSync(new URL("../../../docs/functions.md", import.meta.url), "utf8")).toBe(
    referenceText(),
  );
});
