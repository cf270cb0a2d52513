import { fileURLToPath } from "node:url";

const inRepository = (path: string): string =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const repository = inRepository("");
export const sources = inRepository("bench");
/** The peers, the data and the compiled sides. */
export const cache = inRepository(".cache/bench");
