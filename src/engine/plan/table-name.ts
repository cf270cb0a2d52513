import { inspect } from "node:util";
import { AnalysisError } from "../errors/errors.js";

const PLAIN = String.raw`[\p{L}\p{N}_]+`;
const PART = `${PLAIN}|\`(?:[^\`]|\`\`)+\``;
const WHOLE_NAME = new RegExp(`^(?:${PART})(?:[.](?:${PART}))*$`, "u");
const PLAIN_PART = new RegExp(`^${PLAIN}$`, "u");

/** The parts of a name such as ``sales.`order lines` ``, without their backticks. */
export function parseTableName(name: unknown): string[] {
  if (typeof name !== "string" || !WHOLE_NAME.test(name)) {
    throw new AnalysisError({
      errorClass: "INVALID_IDENTIFIER",
      message:
        `${inspect(name)} is not a table's name. Join its parts with dots, and put backticks ` +
        "around a part that has more than letters, digits and underscores.",
    });
  }
  return Array.from(name.matchAll(new RegExp(PART, "gu")), ([part]) =>
    part.startsWith("`") ? part.slice(1, -1).replaceAll("``", "`") : part,
  );
}

/** A name as `parseTableName` reads it. */
export const tableNameText = (parts: readonly string[]): string =>
  parts
    .map((part) => (PLAIN_PART.test(part) ? part : `\`${part.replaceAll("`", "``")}\``))
    .join(".");
