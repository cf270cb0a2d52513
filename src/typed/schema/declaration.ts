import type { $ZodCheckDef, $ZodType } from "zod/v4/core";
import { AnalysisError } from "../../engine/errors/errors.js";
import type { Check } from "../../engine/plan/declared-field.js";
import type { DataType } from "../../engine/types/data-type.js";

/** A rule that the engine can test, or one that only zod itself can. */
export type Rule = Check | "zod";

/** What a zod type says about a column, or about a part of one. */
export interface Declaration {
  readonly type: DataType;
  readonly nullable: boolean;
  /** What the type alone does not ensure. */
  readonly rules: readonly Rule[];
  /** A value as zod wants it: with `undefined` for each null that `.optional()` allows. */
  readonly toZod: (value: unknown) => unknown;
}

export const plain = (type: DataType, ...rules: Rule[]): Declaration => ({
  type,
  nullable: false,
  rules,
  toZod: (value) => value,
});

/** The checks of a zod type. A format such as `z.int()` is its own first check. */
export function checksOf(schema: $ZodType): $ZodCheckDef[] {
  const { def } = schema._zod;
  const added = (def.checks ?? []).map((check) => check._zod.def);
  return "check" in def ? [def as $ZodCheckDef, ...added] : added;
}

export function noColumnType(path: string, what: string): AnalysisError {
  return new AnalysisError({
    message: `Column "${path}" of the schema: ${what} has no column type. Declare the values as they are stored, with zod's plain types or those of t, and compute the rest with withColumn().`,
  });
}
