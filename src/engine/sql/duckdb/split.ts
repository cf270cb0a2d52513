import { UnsupportedError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import type { Operand } from "../dialect.js";
import { bind } from "./binding.js";
import { translateRegex } from "./java-regex.js";
import { quote } from "./text.js";

/** Spark's `split`, whose pattern must be known before the query runs. */
export function split(text: Operand, pattern: Operand, limit: Operand): string {
  if (pattern.term.kind !== "constant") {
    throw new UnsupportedError({
      message: "On the embedded engine, the pattern of split must be a string literal.",
    });
  }
  const source = pattern.term.value;
  if (typeof source !== "string") return "NULL";
  const { parts, separators } = cut(`${text}`, source);
  const most = limit.term.kind === "constant" ? limit.term.value : undefined;
  if (typeof most === "number" && most <= 0) return parts;
  return bind(parts, (all) => {
    const head = (list: string): string => `${list}[:${limit} - 1]`;
    const used = `length(array_to_string(${head(all)} || ${head(separators)}, ''))`;
    const limited = `list_append(${head(all)}, substr(${text}, coalesce(${used}, 0) + 1))`;
    return (
      `CASE WHEN ${limit} <= 0 OR len(${all}) <= ${limit} THEN ${all} ` +
      `WHEN len(${all}) > ${limit} THEN ${limited} END`
    );
  });
}

/** The lists of the parts of a text, and of what stands between them. */
function cut(text: string, source: string): { parts: string; separators: string } {
  if (source === "") return { parts: `string_split(${text}, '')`, separators: "['']" };
  const regex = translateRegex(source);
  if (regex.matchesEmpty || regex.anchored) {
    const trait = regex.anchored ? "has an anchor" : "can match an empty string";
    throw new UnsupportedError({
      message: `The embedded engine cannot split on ${quoted(source)}, since it ${trait}.`,
    });
  }
  const pattern = quote(regex.source);
  const isPlain = !/[\\^$.|?*+()[{]/.test(source);
  return {
    parts: isPlain
      ? `string_split(${text}, ${quote(source)})`
      : `string_split_regex(${text}, ${pattern})`,
    separators: `regexp_extract_all(${text}, ${pattern})`,
  };
}
