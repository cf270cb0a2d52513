import type { Term } from "../../plan/term.js";
import type { Operand } from "../../sql/dialect.js";
import { bindAll, mapList } from "../../sql/duckdb/binding.js";
import { castToString } from "../../sql/duckdb/cast-to-string.js";
import { filterList } from "../../sql/duckdb/lists.js";
import { fail } from "../../sql/duckdb/text.js";
import { instantOf, localTimeOf } from "../../sql/duckdb/time-zone.js";
import { isInterval } from "../../types/coercion.js";
import {
  arrayOf,
  type DataType,
  isDateTime,
  isIntegral,
  isNumeric,
  types,
} from "../../types/data-type.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { unifyTerms } from "../unify.js";

const DAY = 86_400_000_000;
const MAX_LENGTH = 2_147_483_632;

const bound: Param = {
  expects: "a whole number, a date or a timestamp",
  accept: (type) => (isIntegral(type) || isDateTime(type) ? type : undefined),
};

/** Numbers count by a number, and times by an interval. */
function unifyBounds(args: readonly Term[]): DataType[] | undefined {
  const [, , step] = args;
  const ends = unifyTerms(args.slice(0, 2));
  if (ends !== undefined && isDateTime(ends)) {
    if (step === undefined) return [ends, ends];
    return isInterval(step.type) ? [ends, ends, step.type] : undefined;
  }
  const type = unifyTerms(args);
  if (type === undefined || !isNumeric(type)) return undefined;
  return args.map(() => (isIntegral(type) ? type : types.long));
}

interface Span {
  readonly start: string;
  readonly stop: string;
  readonly step: string;
}

/** `list`, if the step leads from the start to the stop, in about `steps` steps. */
function checked({ start, stop, step }: Span, type: DataType, steps: string, list: string): string {
  const range = [{ sql: castToString(start, type) }, " to ", { sql: castToString(stop, type) }];
  const astray = fail(
    "_LEGACY_ERROR_TEMP_3243",
    "The step of a sequence does not lead from ",
    ...range,
    ".",
  );
  const tooLong = fail(
    "COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER",
    "The sequence from ",
    ...range,
    " is too long for an array.",
  );
  return (
    `CASE WHEN ${start} IS NULL OR ${stop} IS NULL OR ${step} IS NULL THEN NULL ` +
    `WHEN ${start} = ${stop} THEN [${start}] ` +
    `WHEN ${step} = 0 OR (${step} > 0) != (${start} < ${stop}) THEN ${astray} ` +
    `WHEN ${steps} >= ${MAX_LENGTH} THEN ${tooLong} ELSE ${list} END`
  );
}

function ofNumbers(span: Span, type: DataType): string {
  const { start, stop, step } = span;
  const steps = `(CAST(${stop} AS HUGEINT) - ${start}) // ${step}`;
  return checked(span, type, steps, `generate_series(${start}, ${stop}, ${step})`);
}

/** Each element is reckoned from the start, so that a short month does not shift the later ones. */
function ofTimes(span: Span, type: DataType, byMonths: boolean): string {
  const { start, stop, step } = span;
  const isZoned = type.kind === "timestamp";
  const local = isZoned ? localTimeOf(start) : `CAST(${start} AS TIMESTAMP)`;
  const at = (i: string): string => {
    const days = byMonths
      ? `to_months(CAST(${i} * ${step} AS INTEGER))`
      : `to_days(${i} * (${step} // ${DAY}))`;
    const moved = `(${local} + ${days})`;
    const time = isZoned ? `if(${days} = INTERVAL 0 DAYS, ${start}, ${instantOf(moved)})` : moved;
    return `epoch_us(${time}) + ${byMonths ? "0" : `${i} * (${step} % ${DAY})`}`;
  };
  const shortest = byMonths ? `(${step} * ${28 * DAY})` : step;
  const steps = `(epoch_us(${stop}) - epoch_us(${start})) // ${shortest}`;
  // One step more than that is tried, since a day can be short.
  const within = filterList(
    mapList(`range(${steps} + 2)`, at),
    (micros) => `if(${step} > 0, ${micros} <= epoch_us(${stop}), ${micros} >= epoch_us(${stop}))`,
  );
  const list = mapList(within, (micros) => {
    if (isZoned) return `make_timestamptz(${micros})`;
    return `CAST(make_timestamp(${micros}) AS ${type.kind === "date" ? "DATE" : "TIMESTAMP"})`;
  });
  const sql = checked(span, type, steps, list);
  if (type.kind !== "date" || byMonths) return sql;
  const tooFine = fail("_LEGACY_ERROR_TEMP_3242", "The step between dates must be a day or more.");
  return `CASE WHEN abs(${step}) < ${DAY} AND ${start} IS NOT NULL AND ${stop} IS NOT NULL THEN ${tooFine} ELSE ${sql} END`;
}

function sequence(start: Operand, stop: Operand, step: Operand | undefined): string {
  const { type } = start;
  const unit = isDateTime(type) ? DAY : 1;
  const by = `CAST(${step ?? `if(${start} <= ${stop}, ${unit}, -${unit})`} AS BIGINT)`;
  return bindAll({ start: `${start}`, stop: `${stop}`, step: by }, (span) =>
    isDateTime(type)
      ? ofTimes(span, type, step?.type.kind === "yearMonthInterval")
      : ofNumbers(span, type),
  );
}

export const sequenceFunction: FunctionEntry = define({
  name: "sequence",
  kind: "scalar",
  summary:
    "The whole numbers, dates or timestamps from a start to a stop, both included. " +
    "The default step is one, or one day, towards the stop.",
  params: [bound, bound, param.optional(param.anything)],
  unify: ([start, stop, step]) => unifyBounds(step ? [start, stop, step] : [start, stop]),
  returns: ([start]) => arrayOf(start.type, false),
  duckdb: ([start, stop, step]) => sequence(start, stop, step),
});
