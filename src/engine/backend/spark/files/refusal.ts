import type { TypedsetError } from "../../../errors/errors.js";

/** Enough of a text to recognise it. A server cuts long messages short. */
const MOST_REPORTED = 200;

/** SQL that fails a query over a text that a column of `view` cannot take. */
export const refusal = (view: string, column: number, text: string): string =>
  `raise_error(concat('${view}:${column}:', hex(left(${text}, ${MOST_REPORTED}))))`;

/** The column and the text, if a `refusal` of this view caused the error. */
export function refused(
  view: string,
  error: TypedsetError,
): { readonly column: number; readonly text: string } | undefined {
  const found = new RegExp(`${view}:(\\d+):([0-9A-F]*)`).exec(error.message);
  if (found === null) return undefined;
  return { column: Number(found[1]), text: Buffer.from(found[2] ?? "", "hex").toString() };
}
