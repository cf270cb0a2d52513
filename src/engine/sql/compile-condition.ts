import { mayFail } from "../plan/may-fail.js";
import { conjunctsOf, isFixed, isVolatile, type Term, termKey } from "../plan/term.js";

const isCall = (name: string, term: Term): boolean =>
  term.kind === "application" && term.entry.name === name;

/** An equality that an engine could join by. Hiding one would turn a hash join into a nested loop. */
const isJoinKey = (term: Term): boolean => isCall("=", term) && !term.args.some(isFixed);

/** The join keys that a condition requires, as `(k AND a) OR (k AND b)` does `k`. */
function impliedKeys(term: Term): Term[] {
  if (isCall("and", term)) return term.args.flatMap(impliedKeys);
  if (!isCall("or", term)) return isJoinKey(term) && !isVolatile(term) ? [term] : [];
  const [left = [], right = []] = term.args.map(impliedKeys);
  const onRight = new Set(right.map(termKey));
  return left.filter((key) => onRight.has(termKey(key)));
}

/**
 * The condition of a filter or a join, as separate conjuncts, which an engine can push down and
 * join by. It may also reorder them, so one that can fail repeats the simple tests before it,
 * which the user may have meant as its guard.
 */
export function compileCondition(condition: Term, compile: (term: Term) => string): string {
  const guards: string[] = [];
  const conjuncts = conjunctsOf(condition).map((conjunct) => {
    const sql = compile(conjunct);
    if (isJoinKey(conjunct)) return sql;
    if (!mayFail(conjunct)) guards.push(sql);
    else if (guards.length > 0)
      return `CASE WHEN ${guards.join(" AND ")} THEN ${sql} ELSE false END`;
    return sql;
  });
  const alternatives = conjunctsOf(condition).filter((conjunct) => isCall("or", conjunct));
  return [...alternatives.flatMap(impliedKeys).map(compile), ...conjuncts].join(" AND ");
}
