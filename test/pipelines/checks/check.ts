import { ExecutionError, SchemaError, UnsupportedError } from "typedset";
import { build, type Pipeline } from "../generator/generate.js";
import type { Tables } from "../tables.js";
import { type Answer, answersOf, difference } from "./answers.js";
import { compile } from "./compile.js";
import { firstMisfit } from "./misfits.js";

/** Where pipelines are checked. Without `spark`, the engines are not compared. */
export interface Bench {
  readonly declarations: string;
  readonly embedded: Tables;
  readonly spark?: Tables;
}

/** How one check of a pipeline ended. Only `fault` fails it. */
export interface Verdict {
  readonly outcome: "passed" | "fault" | "uncompiled" | "unsupported" | "dataError" | "oneFailed";
  readonly detail?: string;
}

export type Verdicts = { types: Verdict; values?: Verdict; engines?: Verdict };

const PIPELINES_PER_QUERY = 8;

/** Errors that a value causes, by their class or, if they have none, by their message. */
const DATA_ERRORS = [
  /OVERFLOW|OUT_OF_RANGE|BY_ZERO|CAST_INVALID_INPUT|INVALID_ARRAY_INDEX|(NULL|DUPLICATED)_MAP_KEY/,
  /Rounding necessary|[Oo]verflow$|a number cannot hold exactly|outside the range of a Date/,
];

const verdictOf = (fault: string | undefined): Verdict =>
  fault === undefined ? { outcome: "passed" } : { outcome: "fault", detail: fault };

function failed(error, engine: string): Verdict {
  const detail = `${engine}: ${error.name} ${error.errorClass ?? ""} ${error.message.slice(0, 400)}`;
  if (error instanceof UnsupportedError && engine === "embedded") {
    return { outcome: "unsupported", detail };
  }
  const ofData =
    (error instanceof ExecutionError || error instanceof SchemaError) &&
    DATA_ERRORS.some((pattern) => pattern.test(error.errorClass ?? error.message));
  return { outcome: ofData ? "dataError" : "fault", detail };
}

async function runEmbedded({ parts }: Pipeline, tables: Tables) {
  const run: { source: string; dataset?; fields?; rows?; error? } = { source: parts.join("") };
  try {
    run.dataset = build(parts, tables);
    run.fields = await run.dataset.schema();
    run.rows = await run.dataset.collect();
  } catch (error) {
    run.error = error;
  }
  return run;
}

/** An engine may skip a failing row or column that the other evaluates, so one alone may fail. */
function compare(fields, embedded: Answer, spark: Answer): Verdict {
  const failures = Object.entries({ embedded, spark }).flatMap(([engine, answer]) =>
    "error" in answer ? [failed(answer.error, engine)] : [],
  );
  if (failures.length === 0) return verdictOf(difference(fields, embedded.rows, spark.rows));
  const other = failures.find(({ outcome }) => outcome !== "dataError");
  return other ?? { ...failures[0], outcome: failures.length === 2 ? "dataError" : "oneFailed" };
}

async function compareEngines(runs, spark: Tables) {
  const compared = [];
  for (const run of runs) compared.push({ run, ours: (await answersOf([run]))[0] });
  // One that failed here will probably fail there, and would take the others of its query with it.
  const packs = compared.filter(({ ours }) => "error" in ours).map((one) => [one]);
  const sound = compared.filter(({ ours }) => "rows" in ours);
  while (sound.length > 0) packs.push(sound.splice(0, PIPELINES_PER_QUERY));
  const work = async () => {
    for (let pack; (pack = packs.pop());) {
      const theirs = await answersOf(
        pack.map(({ run }) => ({ dataset: build([run.source], spark), fields: run.fields })),
      );
      pack.forEach(({ run, ours }, i) => {
        run.verdicts.engines = compare(run.fields, ours, theirs[i]);
      });
    }
  };
  await Promise.all([work(), work(), work()]);
}

/** Checks each pipeline's types, its values and, given a cluster, that the engines agree. */
export async function check(pipelines: readonly Pipeline[], bench: Bench): Promise<Verdicts[]> {
  const runs = [];
  for (const pipeline of pipelines) runs.push(await runEmbedded(pipeline, bench.embedded));
  const complaints = await compile(bench.declarations, runs);
  runs.forEach((run, i) => {
    const { source, schema, values } = complaints[i];
    if (source !== undefined) run.verdicts = { types: { outcome: "uncompiled", detail: source } };
    else if (run.fields === undefined) run.verdicts = { types: verdictOf(String(run.error)) };
    else {
      run.verdicts = {
        types: verdictOf(schema),
        values: run.rows
          ? verdictOf(firstMisfit(run.fields, run.rows) ?? values)
          : failed(run.error, "embedded"),
      };
    }
  });
  const resolved = runs.filter(({ verdicts }) => verdicts.values !== undefined);
  if (bench.spark) await compareEngines(resolved, bench.spark);
  return runs.map(({ verdicts }) => verdicts);
}
