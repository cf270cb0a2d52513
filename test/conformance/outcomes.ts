import { isTypedsetError } from "../../src/engine/errors/errors.js";

/** Whether this run of the suite is the one on Spark. */
export const onCluster = Boolean(process.env.SPARK_REMOTE);

/** Spark reports a decimal sum's overflow under either class, by how its rows are partitioned. */
const SAME_CLASS = { NUMERIC_VALUE_OUT_OF_RANGE: "ARITHMETIC_OVERFLOW" };

export const isFailure = (outcome) => typeof outcome === "object" && outcome !== null;

/** An outcome, with an error cut to the part of its class that both engines can agree on. */
export function mainClass(outcome) {
  if (!isFailure(outcome)) return outcome;
  const [main] = outcome.error.split(".");
  return { error: SAME_CLASS[main] ?? main };
}

export function failureOf(error) {
  if (!isTypedsetError(error) || error.errorClass === "INTERNAL_ERROR") throw error;
  return mainClass({ error: error.errorClass ?? error._tag });
}
