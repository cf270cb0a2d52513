import { DayTimeInterval, f, YearMonthInterval } from "typedset";
import type { Tables } from "../tables.js";
import { combiningSteps } from "./combining-steps.js";
import { groupingSteps } from "./grouping-steps.js";
import { Random } from "./random.js";
import { computeAll, rowSteps, selectNames } from "./row-steps.js";
import { StepWriter } from "./step-writer.js";

/** Source that is both TypeScript and JavaScript: a table's name, then calls such as `.drop("a")`. */
export interface Pipeline {
  readonly seed: number;
  readonly parts: readonly string[];
}

const steps = Object.values({ ...rowSteps, ...combiningSteps, ...groupingSteps });

/** The Dataset that the source makes of these tables. */
export function build(parts: readonly string[], tables: Tables) {
  const scope = { f, DayTimeInterval, YearMonthInterval, ...tables };
  return new Function(...Object.keys(scope), `return ${parts.join("")}`)(...Object.values(scope));
}

/** The seed's pipeline. Each step suits the analyzer's schema so far; one that it refuses is the last. */
export async function generate(seed: number, tables: Tables): Promise<Pipeline> {
  const random = new Random(seed);
  const tableFields = await tables.first.schema();
  const start = new StepWriter(random, tableFields, tableFields, 0);
  const parts = [start.table(), (random.chance(0.3) ? computeAll : selectNames)(start)!];
  for (let position = 1, last = random.between(1, 4); position <= last; position++) {
    let fields;
    try {
      fields = await build(parts, tables).schema();
    } catch {
      break;
    }
    const writer = new StepWriter(random, fields, tableFields, position);
    let step;
    while (step === undefined) step = random.pick(steps)(writer);
    parts.push(step);
  }
  return { seed, parts };
}
