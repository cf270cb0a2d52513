import { Session } from "typedset";
import { afterAll, beforeAll } from "vitest";
import { scratchFiles } from "../../../../support/scratch-files.js";

/** A session for a suite, with short ways to read text that the suite gives. */
export function reading(sessionOptions = {}) {
  const write = scratchFiles();
  let session;
  beforeAll(async () => {
    session = await Session.open(sessionOptions);
  });
  afterAll(() => session.stop());
  return {
    write,
    read: () => session.read,
    csv: (contents, options = {}) => session.read.csv(write(contents), options),
  };
}

/** The rows of a DataFrame, as plain objects. */
export const objects = async (frame) => (await frame.collect()).map((row) => row.toJSON());

export const kinds = async (frame) => (await frame.schema()).map((field) => field.type.kind);

/** The error that an action rejects with. */
export const failure = (action) =>
  action.then(
    () => Promise.reject(new Error("The action succeeded.")),
    (error) => error,
  );
