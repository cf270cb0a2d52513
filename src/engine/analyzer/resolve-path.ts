import { AnalysisError, UnsupportedError } from "../errors/errors.js";
import { quoted, suggestion } from "../errors/nearest-name.js";
import type { Star } from "../plan/expression.js";
import { type Attribute, constant, type Term } from "../plan/term.js";
import { types } from "../types/data-type.js";
import type { Named } from "./aggregation.js";
import { applyFunction } from "./apply-function.js";
import { matchColumns } from "./find-column.js";
import type { Scope } from "./resolve-expression.js";

type Path = readonly string[];

const isOf = (table: string, { qualifier }: Attribute): boolean =>
  qualifier?.toLowerCase() === table.toLowerCase();

const fullName = ({ qualifier, name }: Attribute): string =>
  qualifier === undefined ? name : `${qualifier}.${name}`;

const fieldOf = (struct: Term, name: string): Term =>
  applyFunction("get_field", [struct, constant(name, types.string)], {
    written: () => `the field ${quoted(name)}`,
  });

/** The column that a path starts with, and the fields after it. A table's name wins over a struct's. */
function lookUp(columns: readonly Attribute[], path: Path): [Attribute, Path] | undefined {
  const [first = "", second] = path;
  const ofTable = second === undefined ? [] : columns.filter((each) => isOf(first, each));
  const qualified = matchColumns(ofTable, second ?? "", false);
  const unhidden = (): Attribute[] => columns.filter(({ hidden }) => hidden !== true);
  const [found, ...others] =
    qualified.length > 0 ? qualified : matchColumns(unhidden(), first, false);
  if (found === undefined) return undefined;
  if (others.length === 0) return [found, path.slice(qualified.length > 0 ? 2 : 1)];
  const meanings = [found, ...others].map((each) => quoted(fullName(each))).join(" and ");
  throw new AnalysisError({
    errorClass: "AMBIGUOUS_REFERENCE",
    message: `The name ${quoted(path.join("."))} fits several columns: ${meanings}. Qualify it, or rename one.`,
  });
}

function find(path: Path, scope: Scope): Term | undefined {
  const { preferred = [], columns, aliases = [] } = scope;
  const fitting = path.length === 1 ? preferred : preferred.filter((c) => c.type.kind === "struct");
  const local = lookUp(fitting, path) ?? lookUp(columns, path) ?? lookUp(aliases, path);
  if (local !== undefined) return local[1].reduce(fieldOf, local[0]);

  const { enclosing } = scope.analysis;
  for (let depth = enclosing.length - 1; depth >= 0; depth--) {
    const outer = lookUp(enclosing[depth]?.columns ?? [], path);
    if (outer === undefined) continue;
    for (const { read } of enclosing.slice(depth)) read.add(outer[0]);
    return outer[1].reduce(fieldOf, outer[0]);
  }
  return undefined;
}

/** What a name in SQL means: a column here, an alias, or a column of a query around this one. */
export function resolvePath(path: Path, scope: Scope): Term {
  const found = find(path, scope);
  if (found !== undefined) return found;
  const name = path.join(".");
  const known = [...scope.columns, ...(scope.preferred ?? []), ...(scope.aliases ?? [])];
  const names = [...new Set(known.map((each) => (path.length > 1 ? fullName(each) : each.name)))];
  throw new AnalysisError({
    errorClass: "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    message: `There is no column ${quoted(name)}. ${suggestion(name, names)}`,
  });
}

/** The columns that a star stands for. */
export function expandStar({ path = [], except = [] }: Star, scope: Scope): Named[] {
  const all = path.length === 0 ? ofInput(scope) : (ofTable(path, scope) ?? ofStruct(path, scope));
  if (except.length === 0) return all;
  const columns = all.map(([name, term]) =>
    term.kind === "attribute" ? { ...term, hidden: false } : scope.analysis.define(name, term)[0],
  );
  const dropped = except.map(({ name, path = [name] }) => {
    const { analysis, place } = scope;
    const column = resolvePath(path, { analysis, place, columns });
    if (column.kind === "attribute") return column.id;
    throw new UnsupportedError({ message: "EXCEPT of a struct's field is not supported." });
  });
  if (new Set(dropped).size < dropped.length) {
    const message = "EXCEPT names a column twice.";
    throw new AnalysisError({ errorClass: "EXCEPT_OVERLAPPING_COLUMNS", message });
  }
  return all.filter((_, i) => !dropped.includes(columns[i]?.id ?? -1));
}

const named = (column: Attribute): Named => [column.name, column];

const ofInput = ({ columns }: Scope): Named[] =>
  columns.filter(({ hidden }) => hidden !== true).map(named);

function ofTable([table = "", ...rest]: Path, { columns }: Scope): Named[] | undefined {
  const own = rest.length === 0 ? columns.filter((each) => isOf(table, each)) : [];
  // As in Spark, the keys of a join by name come first.
  const keysFirst = own.toSorted((a, b) => Number(b.hidden === true) - Number(a.hidden === true));
  return own.length > 0 ? keysFirst.map(named) : undefined;
}

function ofStruct(path: Path, scope: Scope): Named[] {
  const struct = find(path, scope);
  if (struct?.type.kind === "struct") {
    return struct.type.fields.map(({ name }) => [name, fieldOf(struct, name)]);
  }
  throw new AnalysisError({
    errorClass: "CANNOT_RESOLVE_STAR_EXPAND",
    message: `There is no table or struct ${quoted(path.join("."))} to take every column of.`,
  });
}
