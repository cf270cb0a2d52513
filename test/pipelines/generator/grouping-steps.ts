// The verbs and columns that read many rows at once.
import {
  aggregateForms,
  groupForms,
  positionForms,
  rankForms,
  sequenceForms,
} from "./aggregate-forms.js";
import { Expressions, type Operand } from "./expressions.js";
import { literals } from "./shapes.js";
import { namesOf, quote, type Step, type StepWriter } from "./step-writer.js";

const ROWS = ['"unbounded", 0', "-1, 1", '0, "unbounded"', "1, 2", "-2, -1", '"unbounded", -1'];
const RANGES = ['"unbounded", 0', '0, "unbounded"', "0, 0", '"unbounded", "unbounded"'];
const DISTANCES = {
  number: ["-1, 1", "1, 3", "-2, 0"],
  bigint: ["-1, 1"],
  decimal: ["-2, 0"],
  date: ["DayTimeInterval.of({ days: -2 }), 0", "0, YearMonthInterval.of({ months: 1 })"],
};

/** The column itself, or now and then an expression over it and `others`. */
function builtOn(w: StepWriter, column: Operand, others: readonly Operand[] = []) {
  if (w.random.chance(0.7)) return column.source;
  return new Expressions(w.random, [column, ...others]).of(column.shape, 1);
}

function aggregates(w: StepWriter, keys: readonly Operand[], most = 3) {
  const outputs = w.outputs(most, () => {
    const { shape, source } = w.expressions.from([...aggregateForms, ...groupForms], 2);
    return builtOn(w, { shape, source: source.replace("@", "") }, keys);
  });
  return `.agg((c) => (${outputs}))`;
}

function grouped(w: StepWriter, verb: string) {
  const keys = w.random.some(w.orderable, 1, 2);
  if (keys.length === 0) return undefined;
  const start = `.${verb}(${namesOf(keys)})`;
  if (w.random.chance(0.1) && keys.every(({ name }) => name !== "count")) return `${start}.count()`;
  const levels = [`f.grouping(${keys[0].source})`, "f.groupingId()"];
  const ofLevel = verb === "groupBy" ? [] : levels.map((source) => ({ source, shape: "number" }));
  return start + aggregates(w, [...keys, ...ofLevel]);
}

/** Functions, with the order and frame under which they have one right answer. */
function windowParts(w: StepWriter) {
  const key = w.random.pick(w.orderable);
  const byKey = `orderBy: ${w.sortKey(key)}`;
  const range = w.random.pick([...RANGES, ...(DISTANCES[key.shape] ?? [])]);
  const choices = [
    [aggregateForms],
    [aggregateForms, byKey],
    [aggregateForms, byKey, `rangeBetween: [${range}]`],
    [rankForms, byKey],
  ];
  if (!w.comparable) return w.random.pick(choices);
  const total = `orderBy: ${w.totalOrder()}`;
  const rows = `rowsBetween: [${w.random.pick(ROWS)}]`;
  return w.random.pick([
    ...choices,
    [positionForms, total],
    [positionForms, total],
    [aggregateForms, total, rows],
    [sequenceForms, total, rows],
    [sequenceForms, total],
  ]);
}

const window: Step = (w) => {
  if (w.orderable.length === 0) return undefined;
  const [forms, ...options] = windowParts(w);
  if (w.random.chance(0.5)) options.unshift(`partitionBy: ${w.random.pick(w.orderable).source}`);
  const { shape, source } = w.expressions.from(forms, 2);
  const over = options.length === 0 ? ".over()" : `.over({ ${options.join(", ")} })`;
  const column = builtOn(w, { shape, source: source.replace("@", over) });
  return `.withColumn(${quote(w.newName())}, (c) => ${column})`;
};

export const groupingSteps: Record<string, Step> = {
  window,
  anotherWindow: window,
  agg: (w) => aggregates(w, []),
  groupBy: (w) => grouped(w, "groupBy"),
  subtotals: (w) => grouped(w, w.random.pick(["rollup", "cube"])),
  pivot(w) {
    const [column, key] = w.random.some(w.orderable, 2, 2);
    if (key === undefined || !/^(string|number|boolean|bigint)$/.test(column.shape)) return;
    const values = w.random.some([...literals[column.shape].slice(0, 4)], 1, 3).join(", ");
    const start = `.groupBy(${quote(key.name)}).pivot(${quote(column.name)}, [${values}])`;
    return start + (w.random.chance(0.2) ? ".count()" : aggregates(w, [], 2));
  },
};
