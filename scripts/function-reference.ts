// Writes docs/functions.md from the catalogue.  npm run docs
import { writeFileSync } from "node:fs";
import { referenceText } from "./reference-text.js";

writeFileSync(new URL("../docs/functions.md", import.meta.url), referenceText());
