/** A place in SQL text. */
export interface SourcePosition {
  readonly text: string;
  readonly offset: number;
}

/** How much of a long line is shown on each side of the place. */
const REACH = 60;

/** A message, followed by the line and column of a place, its line, and a caret under it. */
export function pointAt(message: string, at: SourcePosition | undefined): string {
  if (at === undefined) return message;
  const lines = at.text.slice(0, at.offset).split(/\r\n|\r|\n/);
  const before = Array.from(lines.at(-1) ?? "");
  const after = Array.from(/^[^\r\n]*/.exec(at.text.slice(at.offset))?.[0] ?? "");
  const left = before.length > REACH ? ["...", ...before.slice(-REACH)] : before;
  const right = after.length > REACH ? [...after.slice(0, REACH), "..."] : after;
  const line = [...left, ...right].join("").replace(/\p{Cc}/gu, " ");
  const caret = `${" ".repeat(Array.from(left.join("")).length)}^`;
  return `${message}\nAt line ${lines.length}, column ${before.length + 1}:\n${line}\n${caret}`;
}
