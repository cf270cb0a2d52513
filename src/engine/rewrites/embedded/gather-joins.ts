import { balanced } from "../../analyzer/apply-function.js";
import { correlatedOperators } from "../../plan/correlation.js";
import { isHarmless } from "../../plan/may-fail.js";
import {
  definitionsOf,
  type Joining,
  type Operator,
  projection,
  selection,
  termsOf,
  withInputs,
} from "../../plan/operator.js";
import { attributesOf, mapTerm, type Term } from "../../plan/term.js";
import { foldPlan, inputsFirst } from "../../plan/traverse.js";
import { isNumeric } from "../../types/data-type.js";
import { mergeProjections } from "../merge-projections.js";
import { largestTable } from "./largest-table.js";

/** One side of a join, as some rows and the steps over them that can wait until after the join. */
interface Side {
  readonly core: Operator;
  readonly tests: readonly Term[];
  /** The side's columns, over the core's. One that is not listed is the core's own. */
  readonly columns: ReadonlyMap<number, Term>;
}

const whole = (core: Operator): Side => ({ core, tests: [], columns: new Map() });

/**
 * DuckDB reorders only joins that stand right above each other, so the renames and filters between
 * them move up. So does arithmetic on the larger side, which then skips the rows with no match.
 */
export function gatherJoins(root: Operator): Operator {
  const nodes = inputsFirst(root);
  if (!nodes.some(isReorderable)) return root;
  const [correlated, tested] = [correlatedOperators(nodes), testedColumns(nodes)];
  const gathered = foldPlan<Operator, Operator>(root, (original, inputs) => {
    const node = withInputs(original, inputs);
    return isReorderable(node) && !correlated.has(original) ? gather(node, tested) : node;
  });
  return mergeProjections(gathered);
}

const isReorderable = (node: Operator): node is Joining =>
  node.kind === "join" &&
  (node.how === "inner" || node.how === "semi" || node.how === "anti") &&
  termsOf(node).every(isHarmless);

/** The ids of the columns on which a filter or a join depends. Those are best computed early. */
function testedColumns(nodes: readonly Operator[]): ReadonlySet<number> {
  const tested = new Set<number>();
  for (const node of nodes.toReversed()) {
    const isTest = node.kind === "selection" || node.kind === "join" || node.kind === "probe";
    const definitions = node.kind === "projection" ? definitionsOf(node) : [];
    const terms = isTest
      ? termsOf(node)
      : definitions.flatMap(([{ id }, term]) => (tested.has(id) ? [term] : []));
    for (const { id } of terms.flatMap(attributesOf)) tested.add(id);
  }
  return tested;
}

function gather(node: Joining, tested: ReadonlySet<number>): Operator {
  const { how, condition, inputs } = node;
  const open = (input: Operator, other: Operator): Side => {
    const isLarger = condition !== undefined && largestTable(input) > largestTable(other);
    return opened(input, (id) => isLarger && !tested.has(id));
  };
  const left = open(inputs[0], inputs[1]);
  const right = how === "inner" ? open(inputs[1], inputs[0]) : whole(inputs[1]);
  if (left.core === inputs[0] && right.core === inputs[1]) return node;
  // In a table's join with itself, only the renames may tell the two sides apart.
  const [leftIds, rightIds] = [idsOf(left), idsOf(right)];
  if (leftIds.some((id) => rightIds.includes(id))) return node;

  const columns = new Map([...left.columns, ...right.columns]);
  const over = { ...node, condition: condition && inlined(condition, columns) };
  const joined = filtered(withInputs(over, [left.core, right.core]), [
    ...left.tests,
    ...right.tests,
  ]);
  return projection(
    joined,
    node.output.map((column) => [column, inlined(column, columns)]),
  );
}

const idsOf = ({ core, columns }: Side): number[] => [
  ...core.output.map(({ id }) => id),
  ...columns.keys(),
];

/** `mayWait` tells whether a computed column, known by its id, may be left until after the join. */
function opened(node: Operator, mayWait: (id: number) => boolean): Side {
  if (node.kind === "selection" && isHarmless(node.condition)) {
    const below = opened(node.inputs[0], mayWait);
    const test = inlined(node.condition, below.columns);
    return below.core.kind === "join"
      ? { ...below, tests: [...below.tests, test] }
      : { ...below, core: below.core === node.inputs[0] ? node : selection(below.core, test) };
  }
  if (node.kind !== "projection") return whole(node);
  const below = opened(node.inputs[0], mayWait);
  const definitions = definitionsOf(node);
  const computed = definitions.filter(([, term]) => term.kind !== "attribute");
  const isStored = (term: Term): boolean => inlined(term, below.columns).kind === "attribute";
  const canWait = computed.every(
    ([{ id }, term]) => mayWait(id) && isArithmetic(term) && attributesOf(term).every(isStored),
  );
  const gains = computed.length > 0 || below.core.kind === "join" || below.columns.size > 0;
  if (!canWait || !gains) return whole(node);
  const columns = definitions.map(([{ id }, term]) => [id, inlined(term, below.columns)] as const);
  return { ...below, columns: new Map(columns) };
}

const filtered = (input: Operator, tests: readonly Term[]): Operator =>
  tests.length > 0 ? selection(input, balanced("and", tests)) : input;

const inlined = (term: Term, columns: Side["columns"]): Term =>
  mapTerm(term, (part) => (part.kind === "attribute" ? (columns.get(part.id) ?? part) : part));

const ARITHMETIC = new Set(["+", "-", "*", "negative"]);

/** Cheap enough to do again for each match, should a row have several. */
const isArithmetic = (term: Term): boolean =>
  isNumeric(term.type) &&
  (term.kind === "application"
    ? ARITHMETIC.has(term.entry.name)
    : term.kind === "attribute" || term.kind === "constant" || term.kind === "conversion") &&
  term.args.every(isArithmetic);
