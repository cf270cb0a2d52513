import { UnsupportedError } from "../../../errors/errors.js";
import { quoted } from "../../../errors/nearest-name.js";
import { bind } from "../binding.js";
import { filterList } from "../lists.js";
import { quote } from "../text.js";
import { concatenated, jsonDocument, jsonText, respelt } from "./document.js";

type Step = { readonly key: string } | { readonly index: string } | "every";

const STEP = /\[\*\]|\[(\d+)\]|\.([^.[]+)|\['([^'?]+)'\]/y;

/** The steps of one of Spark's JSON paths, or `undefined` for one that can match nothing. */
function parsePath(path: string): Step[] | undefined {
  if (!path.startsWith("$")) return undefined;
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length;) {
    const match = STEP.exec(path);
    if (match === null) return undefined;
    const [, index, dotted, bracketed] = match;
    const key = dotted ?? bracketed;
    if (key === "*" || dotted?.startsWith("*") === true) return undefined;
    if (key !== undefined) steps.push({ key: key.trimStart() });
    else steps.push(index === undefined ? "every" : { index });
  }
  return steps;
}

function nativeStep(step: Step): string {
  if (step === "every") return "[*]";
  return "key" in step ? `."${step.key.replace(/["\\]/g, "\\$&")}"` : `[${step.index}]`;
}

/** Spark's `get_json_object`. */
export function atPath(text: string, path: string): string {
  const steps = parsePath(path);
  if (steps === undefined) return "NULL";
  if (steps.indexOf("every") !== steps.lastIndexOf("every")) {
    throw new UnsupportedError({
      message: `The embedded engine takes one [*] in a JSON path, but ${quoted(path)} has more.`,
    });
  }
  const native = quote(`$${steps.map(nativeStep).join("")}`);
  const found = `json_extract(${jsonDocument(text, "paths")}, ${native})`;
  // A key whose value is null counts as absent, but an element does not.
  const last = steps.at(-1);
  const endsInKey = typeof last === "object" && "key" in last;
  if (!steps.includes("every")) {
    const json = `CAST(${found} AS VARCHAR)`;
    return bind(endsInKey ? `nullif(${json}, 'null')` : json, jsonText);
  }
  const all = `CAST(${found} AS VARCHAR[])`;
  const before = steps[steps.indexOf("every") - 1];
  const keepsBrackets = typeof before === "object" && "index" in before;
  const written = bind(
    endsInKey ? filterList(all, (json) => `${json} != 'null'`) : all,
    (matches) =>
      `CASE WHEN len(${matches}) > ${keepsBrackets ? 0 : 1} ` +
      `THEN '[' || ${concatenated(matches, ",")} || ']' ELSE ${matches}[1] END`,
  );
  return bind(written, respelt);
}
