import { Session, type SessionOptions } from "typedset";
import { afterAll } from "vitest";

/** A session for one test file, stopped when the file's tests end. */
export async function sessionForFile(options?: SessionOptions) {
  const opening = Session.open(options);
  afterAll(async () => (await opening).stop());
  return opening;
}

/** A DataFrame's rows as arrays of values. */
export const tuples = async (frame: { collect(): Promise<{ values: readonly unknown[] }[]> }) =>
  (await frame.collect()).map((row) => row.values);
