/** Times in milliseconds. */
export interface Timing {
  readonly median: number;
  readonly least: number;
  readonly most: number;
  readonly rounds: number;
}

export function summarize(times: readonly number[]): Timing {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted.at(index) ?? NaN;
  const rounds = sorted.length;
  return {
    median: (at((rounds - 1) >> 1) + at(rounds >> 1)) / 2,
    least: at(0),
    most: at(-1),
    rounds,
  };
}
