import * as Effect from "effect/Effect";
import { expect, it } from "vitest";
import { fromSpark } from "../../../../../src/engine/backend/spark/connect/spark-error.js";
import { failure, mockServer, numbers, raise, sparkStatus, UNAVAILABLE } from "./mock-server.js";

const ANALYSIS = "org.apache.spark.sql.AnalysisException";
const thrown = (message, sparkThrowable, type = "org.apache.spark.SparkException") => ({
  message,
  sparkThrowable,
  errorTypeHierarchy: [type],
});
const jobFailure = (cause) =>
  thrown(
    "Job aborted due to stage failure: Task 0 in stage 1.0 failed 1 times, most recent failure: " +
      `Lost task 0.0 in stage 1.0 (TID 1) (localhost executor driver): ${cause}\n` +
      "\tat a.B.c(B.java:1)\n\nDriver stacktrace:",
  );

it.each([
  [
    [thrown("[A] No `x`. SQLSTATE: 42703; line 1 pos 7;\n'Project [x]", undefined, ANALYSIS)],
    { _tag: "AnalysisError", errorClass: "A", message: "[A] No `x`." },
  ],
  [
    [thrown("Old style.; line 1 pos 7;\n'Project [x]", undefined, ANALYSIS)],
    { _tag: "AnalysisError", errorClass: undefined, message: "Old style." },
  ],
  [
    [thrown("[B] Bad 'a;\nb'. SQLSTATE: 22018\n== SQL (line 1, position 8) ==\nSELECT c1")],
    { _tag: "ExecutionError", errorClass: "B", message: "[B] Bad 'a;\nb'." },
  ],
  [
    [thrown("[C] Not here. SQLSTATE: 0A000", { errorClass: "C", sqlState: "0A000" }, ANALYSIS)],
    { _tag: "UnsupportedError", errorClass: "C", message: "[C] Not here." },
  ],
  [
    [jobFailure("java.io.IOException: Disk full")],
    { _tag: "ExecutionError", errorClass: undefined, message: "Disk full" },
  ],
  [
    [jobFailure("x.Y: [D] Wrapped."), thrown("[D] Wrapped. SQLSTATE: 58030"), thrown("Disk full")],
    { _tag: "ExecutionError", errorClass: "D", message: "[D] Wrapped. Caused by: Disk full" },
  ],
  [
    [thrown("", undefined, "java.lang.StackOverflowError")],
    { _tag: "ExecutionError", message: "java.lang.StackOverflowError" },
  ],
  [
    [
      thrown("[FAILED_READ_FILE.NO_HINT] Reading f. SQLSTATE: KD001"),
      thrown("[USER_RAISED_EXCEPTION] [OURS] a SQLSTATE: P0001\nb;\n SQLSTATE: P0001"),
    ],
    { _tag: "ExecutionError", errorClass: "OURS", message: "[OURS] a SQLSTATE: P0001\nb;\n" },
  ],
])("restates an error (%#)", (causes, expected) => {
  const error = fromSpark(causes);
  expect(error).toMatchObject(expected);
  expect(error.cause).toBeUndefined();
});

it("makes do with the status when the details cannot be had", async () => {
  const more = { errorId: "gone", classes: JSON.stringify([ANALYSIS]) };
  const server = await mockServer({
    executePlan: raise(sparkStatus(undefined, "[LONG.ONE] Wrong. SQLSTATE: 42000;\nPlan", more)),
    fetchErrorDetails: raise({ ...UNAVAILABLE, code: 12 }),
  });
  expect(await failure(server.remote, numbers)).toMatchObject({
    _tag: "AnalysisError",
    errorClass: "LONG.ONE",
    message: "[LONG.ONE] Wrong.",
  });
  expect(server.requests("executePlan")).toHaveLength(1);
});

it("takes the token out of what Spark says", async () => {
  const server = await mockServer({ config: raise(sparkStatus("E", "[E] Got s3cret.")) });
  const error = await failure(`${server.remote}/;token=s3cret`, (client) =>
    Effect.asVoid(client.getConfig(["a"])),
  );
  expect(error.message).toBe("[E] Got <token>.");
});
