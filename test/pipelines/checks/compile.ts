import type { Field } from "typedset";
import { tsc, writeProgram } from "../../typed/compiled.js";
import { rowText } from "./type-text.js";

/** A pipeline's source, with its schema if it resolved and its rows if it ran. */
export interface Claim {
  readonly source: string;
  readonly fields?: readonly Field[];
  readonly rows?: readonly object[];
}

const HEADER =
  `import { type Dataset, DayTimeInterval, type Decimal, f, type RowOf } from "typedset";
import { type Vector, YearMonthInterval } from "typedset";
import type { Differences, None, Strays } from "../../test/pipelines/checks/assertions.js";
import type { Everything } from "../../test/pipelines/schema.js";
type Table = Dataset<RowOf<typeof Everything>>;
declare const first: Table, second: Table, extreme: Table, empty: Table;`.split("\n");

/** What each of a claim's lines is about. */
const LINES = ["source", "schema", "values"] as const;

const linesOf = ({ source, fields, rows }: Claim, i: number) => [
  `const p${i} = ${source};`,
  fields ? `type S${i} = None<Differences<(typeof p${i})["~row"], ${rowText(fields)}>>;` : "",
  rows ? `type V${i} = None<Strays<(typeof p${i})["~row"], ${rowText(fields!, rows)}>>;` : "",
];

/** The compiler's first complaint about each line of each claim. `folder` holds the declarations. */
export async function compile(folder: string, claims: readonly Claim[]) {
  const program = [...HEADER, ...claims.flatMap(linesOf)].join("\n");
  const config = writeProgram(folder, "pipelines", program);
  const { ok, output } = await tsc("typescript-7", "-p", config, "--noErrorTruncation");
  const complaints = claims.map(() => ({}) as Partial<Record<(typeof LINES)[number], string>>);
  const errors = output.split("\n").filter((line) => /^\S/.test(line));
  if (!ok && errors.length === 0) throw new Error("The compiler failed and gave no reason.");
  for (const error of errors) {
    const [, line, message] = /pipelines\.ts\((\d+),\d+\): error (.*)/.exec(error) ?? [];
    const index = Number(line) - 1 - HEADER.length;
    if (!(index >= 0)) throw new Error(`The compiler failed outside the pipelines:\n${output}`);
    complaints[Math.floor(index / LINES.length)][LINES[index % LINES.length]] ??= message;
  }
  return complaints;
}
