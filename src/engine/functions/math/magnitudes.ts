import { double, saturated } from "../../sql/duckdb/floating.js";
import { orderKey } from "../../sql/duckdb/order-key.js";
import { isInterval } from "../../types/coercion.js";
import { types } from "../../types/data-type.js";
import { mergedType } from "../collections/nested-params.js";
import { absoluteInterval } from "../dates/date-operators.js";
import { define, type FunctionEntry } from "../entry.js";
import * as param from "../params.js";
import { allAlike } from "../unify.js";
import { inCapitals } from "./elementary.js";

const extreme = (name: "greatest" | "least"): FunctionEntry =>
  define({
    name,
    kind: "scalar",
    summary: `The ${name} of its arguments that are not null.`,
    neverFails: true,
    params: [param.orderable, param.orderable],
    rest: param.orderable,
    unify: (args) => {
      const alike = allAlike(args);
      // Here Spark does not read text as another type.
      const hasText = args.some(
        (arg) => arg.type.kind === "string" && !(arg.kind === "constant" && arg.guessed),
      );
      return hasText && alike?.[0]?.kind !== "string" ? undefined : alike;
    },
    returns: mergedType,
    nullable: (args) => args.every((arg) => arg.nullable),
    duckdb: (args, { type }) => {
      if (orderKey("value", type) === "value") return `${name}(${args.join(", ")})`;
      const keyed = args.map(
        (arg) => `if(${arg} IS NULL, NULL, {key: ${orderKey(`${arg}`, type)}, value: ${arg}})`,
      );
      return `${name}(${keyed.join(", ")})['value']`;
    },
  });

export const magnitudeFunctions: readonly FunctionEntry[] = [
  define({
    name: "abs",
    kind: "scalar",
    summary: "A number or an interval without its sign.",
    params: [param.numericOrInterval],
    overload: absoluteInterval,
    returns: ([value]) => value.type,
    duckdb: "abs",
  }),
  define({
    name: "positive",
    kind: "scalar",
    summary: "A number as it is.",
    internal: true,
    neverFails: true,
    params: [param.numericOrInterval],
    returns: ([value]) => value.type,
    display: ([value]) => `(+ ${value})`,
    duckdb: ([value]) => `${value}`,
  }),
  define({
    name: "signum",
    aliases: ["sign"],
    kind: "scalar",
    summary: "-1, 0 or 1, by the sign of a number or an interval.",
    neverFails: true,
    params: [param.doubleOrInterval],
    returns: types.double,
    display: inCapitals("signum"),
    duckdb: ([x]) => `if(${x} = 0 OR isnan(${x}), ${x}, sign(${x}))`,
  }),
  extreme("greatest"),
  extreme("least"),
  define({
    name: "factorial",
    kind: "scalar",
    summary: "The factorial of a whole number from 0 to 20, and null for any other.",
    neverFails: true,
    params: [param.integer],
    returns: types.long,
    nullable: true,
    duckdb: ([n]) => `CASE WHEN ${n} BETWEEN 0 AND 20 THEN factorial(${n}) END`,
  }),
  define({
    name: "width_bucket",
    kind: "scalar",
    summary:
      "Which of `count` equal buckets from `start` to `end` holds a value, counting from 1: " +
      "0 before them, `count + 1` after them, and null if there are no such buckets.",
    neverFails: true,
    params: [param.doubleOrInterval, param.doubleOrInterval, param.doubleOrInterval, param.long],
    unify: (args) => {
      const measures = args.slice(0, 3).filter(({ type }) => type.kind !== "null");
      const interval = measures.find(({ type }) => isInterval(type))?.type;
      if (interval === undefined) return [];
      const agree = measures.every(({ type }) => type.kind === interval.kind);
      return agree ? [interval, interval, interval] : undefined;
    },
    returns: types.long,
    nullable: true,
    duckdb: ([value, from, to, count]) => {
      const [x, start, end] = [value, from, to].map((each) => `(${each} * ${double(1)})`);
      const valid = `${count} BETWEEN 1 AND 9223372036854775806 AND NOT isnan(${x}) AND isfinite(${start}) AND isfinite(${end}) AND ${start} != ${end}`;
      const inside = saturated(`trunc(${count} * (${x} - ${start}) / (${end} - ${start}))`);
      return [
        `CASE WHEN ${valid} THEN CASE`,
        `WHEN if(${start} < ${end}, ${x} < ${start}, ${x} > ${start}) THEN 0`,
        `WHEN if(${start} < ${end}, ${x} >= ${end}, ${x} <= ${end}) THEN ${count} + 1`,
        `ELSE ${inside} + 1 END END`,
      ].join(" ");
    },
  }),
];
