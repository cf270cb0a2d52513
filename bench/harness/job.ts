import type { Settings } from "./suite.js";

/** One side's way of doing a piece of work. Only `run` is timed. */
export interface Job<Result = unknown> {
  before?(): unknown;
  run(): Result | Promise<Result>;
  /** Plain data to compare with the other sides'. By default, the result itself. */
  answer?(result: Result): unknown;
  /** For work that is done in another process. */
  peakBytes?(result: Result): number;
  after?(result: Result): unknown;
}

/** Infers the type of a job's result. */
export const job = <Result>(parts: Job<Result>): Job => parts;

/** What a side's module exports as `open`. The process's end frees what it holds. */
export type Open<Input = object> = (input: Input & Settings) => Promise<Record<string, Job>>;

/** What a side is asked, as a line of JSON on its standard input. */
export interface Request {
  readonly job: string;
  readonly wantsAnswer: boolean;
}

/** What it says, as a line of JSON on descriptor 3, so that a library's prints do no harm. */
export interface Reply {
  readonly ms: number;
  readonly peakBytes: number;
  readonly answer?: unknown;
}
