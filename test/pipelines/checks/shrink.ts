import type { Pipeline } from "../generator/generate.js";
import { type Bench, check, type Verdicts } from "./check.js";

/** The fewest of a pipeline's steps that still fail the named check, and what is wrong with them. */
export async function shrink({ seed, parts }: Pipeline, name: keyof Verdicts, bench: Bench) {
  const candidates = parts
    .slice(1)
    .reduce((all, step) => all.flatMap((kept) => [kept, [...kept, step]]), [[parts[0]]])
    .toSorted((a, b) => a.length - b.length)
    .map((kept) => ({ seed, parts: kept }));
  const verdicts = await check(
    candidates,
    name === "engines" ? bench : { ...bench, spark: undefined },
  );
  const index = verdicts.findIndex((each) => each[name]?.outcome === "fault");
  return index < 0 ? undefined : { ...candidates[index], detail: verdicts[index][name]!.detail };
}
