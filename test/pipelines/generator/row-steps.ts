// The verbs that work on one table, row by row.
import { generatorForms } from "./nested-forms.js";
import { literals } from "./shapes.js";
import { namesOf, objectOf, quote, type Step } from "./step-writer.js";

const CASTS = {
  number: ["double", "float", "string", "boolean"],
  bigint: ["double", "decimal(25,2)", "string"],
  decimal: ["double", "float", "string"],
  boolean: ["byte", "bigint", "decimal(3,1)", "string"],
  string: ["binary"],
  date: ["date", "timestamp", "timestampNtz", "string"],
};

/** The first four literals of a shape are also members of the tables' enums. */
const plainValues = {
  ...Object.fromEntries(Object.entries(literals).map(([shape, all]) => [shape, all.slice(0, 4)])),
  decimal: ["0", "2"],
};

export const computeAll: Step = (w) => `.select((c) => (${w.outputs(4, () => w.anyColumn())}))`;

export const selectNames: Step = (w) => `.select(${namesOf(w.random.some(w.columns, 3, 7))})`;

export const rowSteps: Record<string, Step> = {
  computeAll,
  selectNames,
  withColumns: (w) => `.withColumns((c) => (${w.outputs(3, () => w.anyColumn())}))`,
  withColumn(w) {
    const name = w.random.chance(0.3) ? w.random.pick(w.columns).name : w.newName();
    return `.withColumn(${quote(name)}, (c) => ${w.anyColumn()})`;
  },
  explode: (w) =>
    `.withColumn(${quote(w.newName())}, (c) => ${w.expressions.from(generatorForms, 2).source})`,
  filter: (w) => `.filter((c) => ${w.expressions.of("boolean", w.random.between(1, 3))})`,
  drop: (w) =>
    w.columns.length > 2 ? `.drop(${namesOf(w.random.some(w.columns, 1, 2))})` : undefined,
  rename(w) {
    const renamed = w.random.some(w.columns, 1, 2);
    return `.rename(${objectOf(renamed.map(({ name }) => [name, quote(w.newName())]))})`;
  },
  cast(w) {
    const targetOf = (shape) => quote(w.random.pick(CASTS[shape] ?? ["string"]));
    const chosen = w.random.some(w.columns, 1, 2);
    return `.cast(${objectOf(chosen.map(({ name, shape }) => [name, targetOf(shape)]))})`;
  },
  dropna(w) {
    const options = w.random.pick(["", "", '{ how: "all" }', "{ thresh: 1 }"]);
    const names = namesOf(w.random.some(w.columns, 0, 2));
    return `.dropna(${[names, options].filter(Boolean).join(", ")})`;
  },
  fillna(w) {
    const chosen = w.random.some(
      w.columns.filter(({ shape }) => shape in plainValues),
      1,
      2,
    );
    if (chosen.length === 0) return undefined;
    return `.fillna(${objectOf(chosen.map((c) => [c.name, w.random.pick(plainValues[c.shape])]))})`;
  },
  replace(w) {
    const column = w.random.pick(w.columns);
    if (!(column.shape in plainValues)) return undefined;
    const [from, to] = w.random.some(plainValues[column.shape], 2, 2);
    return `.replace(${objectOf([[column.name, `[[${from}, ${w.random.chance(0.3) ? null : to}]]`]])})`;
  },
  distinct: (w) => (w.comparable ? w.random.pick([".distinct()", ".dropDuplicates()"]) : undefined),
  page(w) {
    if (!w.comparable) return undefined;
    const page = w.random.pick([".limit(3)", ".offset(2)", ".offset(1).limit(4)", ".limit(1)"]);
    return `.orderBy((c) => ${w.totalOrder()})${page}`;
  },
  unpivot(w) {
    const { shape } = w.random.pick(w.columns);
    const values = w.random.some(
      w.columns.filter((column) => column.shape === shape),
      2,
      3,
    );
    const ids = w.random.some(
      w.columns.filter((column) => !values.includes(column)),
      0,
      2,
    );
    const names = `variableColumnName: ${quote(w.newName())}, valueColumnName: ${quote(w.newName())}`;
    return `.unpivot({ ids: [${namesOf(ids)}], values: [${namesOf(values)}], ${names} })`;
  },
};
