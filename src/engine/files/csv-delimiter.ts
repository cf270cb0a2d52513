import { quoted } from "../errors/nearest-name.js";

const USUAL_DELIMITERS = [",", ";", "\t", "|"];

/**
 * The sentence that names the `delimiter` option, if another delimiter splits the first row into
 * more cells than the one in use does.
 */
export function delimiterAdvice(firstRow: string, delimiter: string): string | undefined {
  const unquoted = firstRow.replaceAll(/"[^"]*"/g, "");
  const width = (candidate: string): number => unquoted.split(candidate).length;
  const best = USUAL_DELIMITERS.reduce((a, b) => (width(b) > width(a) ? b : a), delimiter);
  if (best === delimiter) return undefined;
  return (
    `The cells seem to be separated by ${quoted(best)} and not by ${quoted(delimiter)}: ` +
    `pass { delimiter: ${quoted(best)} }.`
  );
}
