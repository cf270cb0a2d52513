import { AnalysisError } from "../errors/errors.js";

/** Calls that other libraries let take more, where ignoring the rest would give a wrong answer. */
const LIMITS = {
  and: [1, "takes one condition. Chain it: a.and(b).and(c)"],
  or: [1, "takes one condition. Chain it: a.or(b).or(c)"],
  filter: [1, "takes one condition. Join several with .and()"],
  distinct: [0, "takes no columns. Use dropDuplicates"],
  union: [1, "takes one table. Chain it: a.union(b).union(c)"],
  range: [1, "takes only its end. For another start, add to the column id"],
  createDataFrame: [1, "takes only rows. For a schema, use createDataset"],
} as const;

export function requireNoExtra(call: keyof typeof LIMITS, given: number): void {
  const [most, advice] = LIMITS[call];
  if (given > most) throw new AnalysisError({ message: `${call} ${advice}.` });
}
