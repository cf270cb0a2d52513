import type { ColumnForm } from "../../backend/backend.js";
import { defined } from "../../errors/defined.js";
import {
  type Definition,
  definitionsOf,
  kept,
  type Operator,
  type Projection,
  projection,
  type Scan,
  withInputs,
  withTerms,
} from "../../plan/operator.js";
import { type Application, type Term, withArgs } from "../../plan/term.js";
import { foldPlan, inputsFirst } from "../../plan/traverse.js";
import { partsOf } from "../../plan/window.js";
import { compareCodes } from "./compare-codes.js";
import { compareDecimals } from "./compare-decimals.js";
import { type Narrow, narrowed } from "./narrow-decimals.js";
import { recast } from "./written-terms.js";

/** By id, the columns that DuckDB may be holding in another type than their own. */
type Forms = ReadonlyMap<number, ColumnForm>;

interface Formed {
  readonly node: Operator;
  readonly forms: Forms;
}

/**
 * Keeps a cached table's coded strings as codes, and arithmetic on its decimals in 64 bits, for as
 * long as the steps can work on them so. Any other use of such a column gets it in its own type,
 * and so does the result, unless it `givesCodes`.
 */
export function useStoredForms(root: Operator, givesCodes: boolean): Operator {
  if (!inputsFirst(root).some((node) => node.kind === "scan" && node.table.forms)) return root;
  const { node, forms } = foldPlan<Operator, Formed>(root, formed);
  const toRestore = [...forms].filter(([, { kind }]) => !(givesCodes && kind === "coded"));
  return restored({ node, forms: new Map(toRestore) });
}

function formed(original: Operator, inputs: readonly Formed[]): Formed {
  if (original.kind === "scan") return scanned(original);
  if (!takesForms(original)) {
    return { node: withInputs(original, inputs.map(restored)), forms: new Map() };
  }
  const node = withInputs(
    original,
    inputs.map((input) => input.node),
  );
  const forms = new Map(inputs.flatMap((input) => [...input.forms]));
  if (node.kind === "projection") return projected(node, forms);
  // Every form sorts as its values do.
  const keepsForm = (term: Term): boolean => node.kind === "ordering" && term.kind === "attribute";
  return {
    node: withTerms(node, (term) => (keepsForm(term) ? term : inOwnType(term, forms))),
    forms,
  };
}

function takesForms(node: Operator): boolean {
  if (node.kind === "aggregation") return node.sets === undefined;
  return ["projection", "selection", "join", "ordering", "slice", "windowing"].includes(node.kind);
}

function scanned(node: Scan): Formed {
  const { table, indices, output } = node;
  const forms = new Map<number, ColumnForm>();
  const columns = [...table.columns];
  for (const [i, index] of indices.entries()) {
    const form = table.forms?.[index];
    if (form !== undefined) forms.set(defined(output[i]).id, form);
    if (form?.kind === "coded") columns[index] = form.sql;
  }
  return { node: { ...node, table: { ...table, columns } }, forms };
}

function projected(node: Projection, given: Forms): Formed {
  const forms = new Map<number, ColumnForm>();
  const columns = definitionsOf(node).map(([column, term]): Definition => {
    if (term.kind === "attribute") {
      const form = given.get(term.id);
      if (form !== undefined) forms.set(column.id, form);
      return [column, term];
    }
    const narrow = inSixtyFourBits(term, given);
    if (narrow !== undefined) forms.set(column.id, { kind: "bounded", most: narrow.most });
    return [column, narrow?.term ?? inOwnType(term, given)];
  });
  return { node: projection(node.inputs[0], columns), forms };
}

/** The same rows, with each column in its own type. */
function restored({ node, forms }: Formed): Operator {
  if (!node.output.some(({ id }) => forms.has(id))) return node;
  const columns = node.output.map((column): Definition => {
    return forms.has(column.id) ? [column, recast(column, column.type)] : kept(column);
  });
  return projection(node, columns);
}

function inSixtyFourBits(term: Term, forms: Forms): Narrow | undefined {
  if (term.type.kind !== "decimal" || term.kind === "constant") return undefined;
  return narrowed(term, (id) => {
    const form = forms.get(id);
    return form?.kind === "bounded" ? form.most : undefined;
  });
}

/** A term that gives its own type, whatever the forms of the columns that it reads. */
function inOwnType(term: Term, forms: Forms): Term {
  if (term.kind === "attribute") return forms.has(term.id) ? recast(term, term.type) : term;
  const narrow = inSixtyFourBits(term, forms);
  if (narrow !== undefined) return recast(narrow.term, term.type);
  const isCall = term.kind === "application";
  const test = isCall ? (compareCodes(term, forms) ?? compareDecimals(term)) : undefined;
  if (test !== undefined) return test;
  const asHeld = isCall ? readAsHeld(term) : [];
  const args = term.args.map((arg, i) =>
    arg.kind === "attribute" && asHeld.includes(i) ? arg : inOwnType(arg, forms),
  );
  return withArgs(term, args);
}

/** These count their argument, or total it in 128 bits, which gives the same from any form. */
const TOTALS = new Set(["count", "sum", "try_sum", "avg", "mean", "try_avg"]);

/** The positions of the arguments that a call can take in any form. */
function readAsHeld(call: Application): readonly number[] {
  const { own, partitionBy } = partsOf(call, [...call.args.keys()]);
  return TOTALS.has(call.entry.name) ? [...own, ...partitionBy] : partitionBy;
}
