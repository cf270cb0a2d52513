/** A name for a lambda's parameter that hides none of those that `sql` uses. */
function freshName(sql: string): string {
  let highest = 0;
  for (const [, index] of sql.matchAll(/\bit(\d+)\b/g)) highest = Math.max(highest, Number(index));
  return `it${highest + 1}`;
}

let openLambdas = 0;

/** Names depend on the body, so it is written around marks first. No literal holds a NUL. */
export function lambda(arity: number, body: (...names: string[]) => string): string {
  const marks = Array.from({ length: arity }, () => `\0<${openLambdas++}>`);
  try {
    const sql = `lambda ${marks.join(", ")}: ${body(...marks)}`;
    return marks.reduce((text, mark) => text.replaceAll(mark, freshName(text)), sql);
  } finally {
    openLambdas -= arity;
  }
}

/** A list with `change` applied to each element. */
export const mapList = (list: string, change: (element: string) => string): string =>
  `list_transform(${list}, ${lambda(1, change)})`;

/** The result of applying `step` to `start`, `times` times over. */
export const iterate = (start: string, times: number, step: (state: string) => string): string =>
  `list_reduce(list_resize([${start}], ${times + 1}), ${lambda(2, step)})`;

/** The result of applying `step` to `start` and each element in turn. All are of one type. */
export const foldList = (
  list: string,
  start: string,
  step: (state: string, element: string) => string,
): string => `list_reduce(${list}, ${lambda(2, step)}, ${start})`;

/** Evaluates `value` once, for a `body` that may use it many times. */
export const bind = (value: string, body: (name: string) => string): string =>
  `${mapList(`[${value}]`, body)}[1]`;

/** The same for several values, by name. */
export function bindAll<K extends string>(
  values: Record<K, string>,
  body: (names: Record<K, string>) => string,
): string {
  const entries = Object.entries<string>(values);
  const packed = `{${entries.map(([key, sql]) => `'${key}': ${sql}`).join(", ")}}`;
  return bind(packed, (all) => {
    const names = entries.map(([key]) => [key, `${all}['${key}']`]);
    return body(Object.fromEntries(names) as Record<K, string>);
  });
}
