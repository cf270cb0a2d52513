// The verbs that take a second table.
import { Expressions } from "./expressions.js";
import { columnsOf, namesOf, objectOf, type Step, type StepWriter } from "./step-writer.js";

const JOINS = ["inner", "left", "right", "full", "semi", "anti"];
const COMPARISONS = ["intersect", "intersectAll", "except", "exceptAll"];

/** A table with columns of the same names and shapes as these, and perhaps a new one. */
function tableLike(w: StepWriter, columns, withExtra: boolean) {
  const other = w.onTable();
  const entries = columns.map(({ name, shape }) => [
    name,
    other.of(shape, Number(w.random.chance(0.25))),
  ]);
  if (withExtra) entries.push([w.newName(), other.of(other.shape(), 0)]);
  return `${w.table()}.select((c) => (${objectOf(entries)}))`;
}

/** A table of a few columns under new names, and those columns as a join's right side. */
function renamedTable(w: StepWriter) {
  const chosen = w.random.some(w.tableFields, 2, 3);
  const fields = chosen.map((field) => ({ ...field, name: w.newName() }));
  const entries = chosen.map(({ name }, i) => [fields[i].name, `c.${name}`] as const);
  return {
    source: `${w.table()}.select((c) => (${objectOf(entries)}))`,
    columns: columnsOf(fields, "r"),
  };
}

function condition(w: StepWriter, right) {
  const left = columnsOf(w.fields, "l");
  const key = w.random.pick<{ shape: string; source: string }>(right);
  const partner = new Expressions(w.random, left).of(key.shape, 0);
  return key.shape.includes("map<") || w.random.chance(0.3)
    ? new Expressions(w.random, [...left, ...right]).of("boolean", 2)
    : `${partner}.${w.random.pick(["eq", "eq", "eqNullSafe", "lt"])}(${key.source})`;
}

function setOperation(w: StepWriter, verb: string) {
  if (w.random.chance(0.6)) {
    const shuffled = w.random.some(w.columns, w.columns.length, w.columns.length);
    return `.${verb}(${tableLike(w, shuffled, false)})`;
  }
  return `.transform((d) => d.${verb}(d.filter((c) => ${w.expressions.of("boolean", 1)})))`;
}

export const combiningSteps: Record<string, Step> = {
  joinByName(w) {
    const keys = w.random.some(w.orderable, 1, w.random.chance(0.3) ? 2 : 1);
    if (keys.length === 0) return undefined;
    const options = `{ on: [${namesOf(keys)}], how: "${w.random.pick(JOINS)}" }`;
    return `.join(${tableLike(w, keys, true)}, ${options})`;
  },
  joinByCondition(w) {
    const { source, columns } = renamedTable(w);
    if (w.random.chance(0.15)) return `.crossJoin(${source})`;
    const on = `(l, r) => ${condition(w, columns)}`;
    return `.join(${source}, { on: ${on}, how: "${w.random.pick(JOINS)}" })`;
  },
  selfJoin(w) {
    if (w.columns.length > 6 || w.position > 2) return undefined;
    const on = `(l, r) => ${condition(w, columnsOf(w.fields, "r"))}`;
    const options = `{ on: ${on}, how: "${w.random.pick(JOINS)}", suffix: "_${w.position}" }`;
    return `.transform((d) => d.join(d, ${options}))`;
  },
  union: (w) => setOperation(w, "union"),
  compare: (w) => (w.comparable ? setOperation(w, w.random.pick(COMPARISONS)) : undefined),
};
