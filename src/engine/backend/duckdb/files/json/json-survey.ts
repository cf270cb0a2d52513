import { JsonFit, type Mould } from "../../../../files/json/json-fit.js";
import { JsonPlainRows } from "../../../../files/json/json-plain-rows.js";
import { type JsonLayout, jsonRows } from "../../../../files/json/json-rows.js";
import { JsonShape } from "../../../../files/json/json-shape.js";
import type { JsonRules } from "../../../../files/json/json-spelling.js";
import type { JsonTape } from "../../../../files/json/json-tape.js";
import { MAX_LINE_BYTES } from "../../../../files/line-chunks.js";
import { isLenient } from "../../../../files/read-mode.js";
import type { Field } from "../../../../types/data-type.js";
import type { Files } from "../file-table.js";
import type { JsonScan } from "./json-scan.js";

/** What one pass over some files found. */
export interface JsonSurvey {
  readonly fields: readonly Field[];
  /** Set if DuckDB gives the right value for every cell of the files as they are. */
  readonly inPlace: Omit<JsonScan, "paths"> | undefined;
}

/** Hands the sound rows to `visit`, until that gives false, but for those that are like earlier ones. */
async function walk(
  files: Files,
  row: Mould | undefined,
  lenient: boolean,
  signal: AbortSignal,
  visit: (file: string, tape: JsonTape) => boolean,
): Promise<JsonSurvey["inPlace"]> {
  const layouts = new Set<JsonLayout>();
  let longestRow = 0;
  for (const file of files) {
    let layout: JsonLayout = "lines";
    const plain = new JsonPlainRows(row);
    for await (const rows of jsonRows(file, lenient, signal)) {
      while (rows.next()) {
        if (rows.fault !== undefined) continue;
        if (!visit(file.name, rows.tape)) return undefined;
        rows.passPlain(plain);
      }
      layout = rows.layout;
      longestRow = Math.max(longestRow, rows.longestRow);
    }
    layouts.add(layout);
  }
  // Lines are a kind of objects one after another, but several threads can read them.
  if (layouts.has("objects")) layouts.delete("lines");
  const [layout, other] = layouts;
  if (layout === undefined || layout === "decorated" || other !== undefined) return undefined;
  return longestRow > MAX_LINE_BYTES ? undefined : { layout, longestRow };
}

/** Infers the columns from every row. */
export async function surveyShape(
  files: Files,
  rules: JsonRules,
  signal: AbortSignal,
): Promise<JsonSurvey> {
  const shape = new JsonShape();
  const scan = await walk(files, undefined, isLenient(rules), signal, (file, tape) => {
    shape.add(file, tape);
    return true;
  });
  const fields = shape.fields();
  return { fields, inPlace: shape.repeatsKey || shape.isMixed ? undefined : scan };
}

/** Stops at the first row that needs a working copy. Making that reports a bad one. */
export async function surveyFit(
  files: Files,
  fields: readonly Field[],
  rules: JsonRules,
  signal: AbortSignal,
): Promise<JsonSurvey> {
  if (isLenient(rules)) return { fields, inPlace: undefined };
  const fit = new JsonFit(fields, rules);
  const isPlain = (_: string, tape: JsonTape): boolean =>
    fit.value(tape, 0, fit.row) === undefined && !fit.needsRespelling;
  return { fields, inPlace: await walk(files, fit.row, false, signal, isPlain) };
}
