// Rows as text, which has one type for all pipelines and so lets many share a query.
import { type DataFrame, f } from "typedset";

/** Rows whose cells are cast to strings, or why there are none. */
export type Answer = { rows: (string | null)[][] } | { error: unknown };

const asText = (dataset, fields, index: number): DataFrame =>
  dataset
    .select((c) => ({
      index: f.lit(index),
      cells: f.array(...fields.map(({ name }) => c[name].cast("string"))),
    }))
    .toDF();

/** The answers of several Datasets from one query, which is halved for as long as it fails. */
export async function answersOf(queries: readonly { dataset; fields }[]): Promise<Answer[]> {
  try {
    const frames = queries.map(({ dataset, fields }, i) => asText(dataset, fields, i));
    const rows = await frames.reduce((all, frame) => all.union(frame)).collect();
    return queries.map((_, i) => ({
      rows: rows.filter(({ values }) => values[0] === i).map(({ values }) => values[1]),
    }));
  } catch (error) {
    if (queries.length === 1) return [{ error }];
    const half = queries.length >> 1;
    return [
      ...(await answersOf(queries.slice(0, half))),
      ...(await answersOf(queries.slice(half))),
    ];
  }
}

const FRACTION = /(-?\d+\.\d+(?:E-?\d+)?)/;
const hasKind = (type, kind: string) => JSON.stringify(type).includes(`"kind":"${kind}"`);

/** Zeros of either sign agree, since they are equal keys and an engine may keep either one. */
function cellsAgree(ours, theirs, { type }) {
  if (ours === theirs) return true;
  const tolerance = hasKind(type, "float") ? 1e-6 : hasKind(type, "double") ? 1e-12 : undefined;
  if (ours === null || theirs === null || tolerance === undefined) return false;
  const [a, b] = [ours, theirs].map((text) => text.split(FRACTION));
  const agrees = (part, i) =>
    i % 2 === 0 ? part === b[i] : Math.abs(part - b[i]) <= tolerance * Math.abs(b[i]);
  return a.length === b.length && a.every(agrees);
}

/** Describes how two multisets of rows differ, if they do. */
export function difference(fields, embedded, spark) {
  const unmatched = [...spark];
  const extra = embedded.filter((row) => {
    const at = unmatched.findIndex((other) =>
      fields.every((field, i) => cellsAgree(row[i], other[i], field)),
    );
    if (at >= 0) unmatched.splice(at, 1);
    return at < 0;
  });
  if (extra.length + unmatched.length === 0) return undefined;
  const sample = (rows) => `${rows.length} rows, as ${JSON.stringify(rows.toSorted().slice(0, 2))}`;
  const names = fields.map(({ name }) => name).join(", ");
  return `Of ${names}:\nonly embedded: ${sample(extra)}\nonly on Spark: ${sample(unmatched)}`;
}
