/** A pivot that is a smaller part of its diagonal element is what rounding has left of 0. */
const LEAST_PIVOT = 1e-11;
/** This part of the diagonal picks the shortest of many optima, and is too little for a float to show. */
const LEAST_RIDGE = 1e-10;
/** Rounds of pivoting that may pass with no fewer wrong unknowns, before one is changed at a time. */
const PATIENCE = 3;

/** A small least-squares problem, `A x = b`, in memory that is used again for the next one. */
export class NormalEquations {
  readonly x: Float64Array;
  readonly #lower: Float64Array;
  readonly #inverses: Float64Array;
  /** 1 for each unknown that is held at 0. */
  readonly #held: Uint8Array;

  /** `a` lies row after row, and only the elements up to its diagonal are used. */
  constructor(
    private readonly a: Float64Array,
    private readonly b: Float64Array,
    private readonly rank: number,
  ) {
    this.x = new Float64Array(rank);
    this.#lower = new Float64Array(rank * rank);
    this.#inverses = new Float64Array(rank);
    this.#held = new Uint8Array(rank);
  }

  /** Sets `x` to the optimum, with `ridge` added to the diagonal. */
  solve(ridge: number, nonnegative: boolean): void {
    const { rank, a, x } = this;
    let added = ridge;
    for (let i = 0; i < rank; i++) added = Math.max(added, LEAST_RIDGE * (a[i * rank + i] ?? 0));
    for (let i = 0; i < rank; i++) a[i * rank + i] = (a[i * rank + i] ?? 0) + added;
    this.#held.fill(0);
    this.#solveFree();
    if (!nonnegative) return;
    this.#pivot();
    for (let i = 0; i < rank; i++) x[i] = Math.max(0, x[i] ?? 0);
  }

  /** Cholesky's method. An unknown that the earlier ones leave undecided is 0, as a held one is. */
  #solveFree(): void {
    const { rank, a, b, x } = this;
    const lower = this.#lower;
    const inverses = this.#inverses;
    for (let i = 0, row = 0; i < rank; i++, row += rank) {
      if (this.#held[i] === 1) {
        inverses[i] = x[i] = 0;
        continue;
      }
      const diagonal = a[row + i] ?? 0;
      let pivot = diagonal;
      let rest = b[i] ?? 0;
      for (let j = 0, other = 0; j < i; j++, other += rank) {
        let sum = a[row + j] ?? 0;
        for (let m = 0; m < j; m++) sum -= (lower[row + m] ?? 0) * (lower[other + m] ?? 0);
        const element = (lower[row + j] = sum * (inverses[j] ?? 0));
        pivot -= element * element;
        rest -= element * (x[j] ?? 0);
      }
      inverses[i] = pivot <= LEAST_PIVOT * diagonal ? 0 : 1 / Math.sqrt(pivot);
      x[i] = rest * (inverses[i] ?? 0);
    }
    for (let i = rank - 1; i >= 0; i--) {
      const value = (x[i] = (x[i] ?? 0) * (inverses[i] ?? 0));
      for (let j = 0; j < i; j++) x[j] = (x[j] ?? 0) - value * (lower[i * rank + j] ?? 0);
    }
  }

  /** Block principal pivoting: holds the unknowns that fall below 0, and frees those that would rise. */
  #pivot(): void {
    const held = this.#held;
    let [fewest, patience] = [Infinity, PATIENCE];
    // It ends by itself unless the problem is singular.
    for (let round = 0; round < 10 * this.rank + 20; round++) {
      const wrong: number[] = [];
      for (let i = 0; i < this.rank; i++) {
        if (held[i] === 1 ? this.#wouldRise(i) : (this.x[i] ?? 0) < 0) wrong.push(i);
      }
      if (wrong.length === 0) return;
      if (wrong.length < fewest) [fewest, patience] = [wrong.length, PATIENCE];
      else patience--;
      for (const i of patience >= 0 ? wrong : wrong.slice(-1)) held[i] = 1 - (held[i] ?? 0);
      this.#solveFree();
    }
  }

  #wouldRise(i: number): boolean {
    const { rank, a, x } = this;
    const target = this.b[i] ?? 0;
    let reached = 0;
    for (let j = 0; j < rank; j++)
      reached += (a[j < i ? i * rank + j : j * rank + i] ?? 0) * (x[j] ?? 0);
    return target - reached > LEAST_PIVOT * Math.abs(target);
  }
}
