import { applyFunction, balanced } from "../../analyzer/apply-function.js";
import { correlatedOperators } from "../../plan/correlation.js";
import { isHarmless } from "../../plan/may-fail.js";
import {
  definitionsOf,
  type Joining,
  kept,
  type Operator,
  projection,
  termsOf,
  withInputs,
} from "../../plan/operator.js";
import { type Attribute, conjunctsOf, isVolatile, type Term } from "../../plan/term.js";
import { foldPlan, inputsFirst } from "../../plan/traverse.js";
import { largestTable } from "./largest-table.js";

/** The filtered side is read twice, which pays only if the other is this many times larger. */
const LEAST_RATIO = 4;

/** With fewer keys than this, grouping a row costs no more than looking it up. */
const LEAST_GROUPS = 10_000;

/** A semi join may reorder rows, which these do not notice. */
const ORDERLESS = new Set(["count_rows", "count", "count_if", "sum", "avg", "min", "max"]);

/** A column of the rows to reduce, and the column of the filtered side that it must equal. */
type Key = readonly [own: Term, other: Attribute];

/**
 * Where a join's one side is small and filtered, and its other groups a large table or searches one,
 * the rows whose keys the small side lacks are dropped ahead of that work.
 */
export function reduceByJoins(root: Operator): Operator {
  const nodes = inputsFirst(root);
  if (!nodes.some((node) => node.kind === "join")) return root;
  const correlated = correlatedOperators(nodes);
  return foldPlan<Operator, Operator>(root, (original, inputs) => {
    const node = withInputs(original, inputs);
    if (node.kind !== "join" || node.how !== "inner" || correlated.has(original)) return node;
    const [left, right] = node.inputs;
    const by = (rows: Operator, other: Operator): Operator =>
      (isFiltered(other) ? reduced(rows, keysOf(node, other), other) : undefined) ?? rows;
    return withInputs(node, [by(left, right), by(right, left)]);
  });
}

/** Whether some steps keep a part of tables of known size, and the same part each time. */
function isFiltered(side: Operator): boolean {
  if (Number.isNaN(largestTable(side))) return false;
  const steps = inputsFirst(side);
  return steps.some(({ kind }) => kind === "selection") && steps.flatMap(termsOf).every(isHarmless);
}

const gives = ({ output }: Operator, term: Term): term is Attribute =>
  term.kind === "attribute" && output.some(({ id }) => id === term.id);

function keysOf({ condition }: Joining, other: Operator): Key[] {
  return (condition === undefined ? [] : conjunctsOf(condition)).flatMap((test): Key[] => {
    const [a, b] = test.kind === "application" && test.entry.name === "=" ? test.args : [];
    if (a === undefined || b === undefined) return [];
    if (gives(other, a)) return [[b, a]];
    return gives(other, b) ? [[a, b]] : [];
  });
}

/** The same steps with a semi join under the lowest costly one, or `undefined` if they have none. */
function reduced(node: Operator, given: readonly Key[], other: Operator): Operator | undefined {
  const [input, ...rest] = node.inputs;
  if (input === undefined || termsOf(node).some(isVolatile)) return undefined;
  const keys = keysBelow(node, given).filter(([own]) => gives(input, own));
  if (keys.length === 0) return undefined;
  const below =
    reduced(input, keys, other) ??
    (isCostly(node, largestTable(other)) ? matching(input, keys, other) : undefined);
  return below && withInputs(node, [below, ...rest]);
}

/** The keys by which dropping rows of a step's first input drops just those rows of its own. */
function keysBelow(node: Operator, given: readonly Key[]): readonly Key[] {
  switch (node.kind) {
    case "projection":
      return definitionsOf(node).flatMap(([{ id }, term]) =>
        given.flatMap(([own, other]): Key[] =>
          own.kind === "attribute" && own.id === id ? [[term, other]] : [],
        ),
      );
    case "selection":
      return given;
    case "join":
      return node.how === "right" || node.how === "full" ? [] : given;
    case "aggregation": {
      const isOrderless = node.aggregates.every(
        (term) => term.kind === "application" && ORDERLESS.has(term.entry.name),
      );
      return isOrderless && node.sets === undefined ? given : [];
    }
    default:
      return [];
  }
}

function isCostly(node: Operator, rows: number): boolean {
  const isLarge = (input: Operator): boolean => largestTable(input) >= LEAST_RATIO * rows;
  if (node.kind === "aggregation") return rows >= LEAST_GROUPS && isLarge(node.inputs[0]);
  const searches = node.kind === "join" && (node.how === "semi" || node.how === "anti");
  return searches && node.inputs.every(isLarge);
}

/** The projection keeps DuckDB from moving this join among the others. */
function matching(input: Operator, keys: readonly Key[], other: Operator): Operator | undefined {
  if (other.output.some((column) => gives(input, column))) return undefined;
  const tests = keys.map((key) => applyFunction("=", key));
  const { output } = input;
  const condition = balanced("and", tests);
  const join: Joining = { kind: "join", how: "semi", inputs: [input, other], condition, output };
  return projection(join, output.map(kept));
}
