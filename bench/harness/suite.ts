/** What every side of a suite is told. */
export interface Settings {
  readonly threads: number;
  /** The share of the full number of rows. */
  readonly scale: number;
}

/** One way of doing a suite's jobs, in a process of its own. */
export interface Side {
  readonly name: string;
  /** Its file in `bench/suites`: a module that exports `open`, or Python that calls `serve`. */
  readonly program: string;
  /** For a Python program, the environment that has its packages. */
  readonly python?: "peers" | "spark";
  /** Added to the input of this side alone. */
  readonly input?: object;
}

/** A peer, and the least that its median time divided by ours may be. */
export type Goal = readonly [peer: Side, target: number];

/** Throws unless typedset's answer agrees with a peer's, and says how it does. */
export type Check = (ours: unknown, theirs: unknown) => string;

/** A row of the report, for each of its goals. */
export interface Work {
  /** The name that each side knows it by. */
  readonly job: string;
  readonly title: string;
  readonly goals: readonly Goal[];
  /** By default, `sameAnswer`. */
  readonly check?: Check;
}

/** Work on the same data, which each side loads once. */
export interface Suite {
  readonly name: string;
  readonly ours: Side;
  readonly works: readonly Work[];
  /** Makes the data, and gives what the sides need beside the `Settings`. */
  prepare(settings: Settings, resources: Resources): Promise<object>;
}

/** Takes what must be ended when a suite is over. */
export interface Resources {
  defer(end: () => Promise<void>): void;
}

/** The target of a peer whose time ours may be `times` times. */
export const atMost = (times: number): number => 1 / times;
