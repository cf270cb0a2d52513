import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../errors/errors.js";
import { LOOKS, looksSql, typeOfLooks } from "../../../files/csv-inference.js";
import type { DataType } from "../../../types/data-type.js";
import { type CellRules, valueText } from "./csv-cells.js";
import type { FileHost } from "./file-host.js";
import { queryNumbers } from "./query-numbers.js";
import { type Scan, scanColumn, scanSql } from "./scan.js";

const SAMPLE_ROWS = 100;

/** The narrowest type that holds every cell of each column, in the whole file. */
export function inferTypes(
  scan: Scan,
  width: number,
  rules: CellRules,
  host: FileHost,
): Effect.Effect<readonly DataType[], TypedsetError> {
  const all = Array.from({ length: width }, (_, index) => index);
  const source = scanSql(scan, new Array<string>(width).fill("VARCHAR"));
  const survey = (from: string, indexes: number[]): Effect.Effect<number[], TypedsetError> => {
    // The cells are stacked into one column, since planning the test for each of many is slow.
    const cells = `unnest([${indexes.map(scanColumn).join(", ")}]) AS cell`;
    const stacked = `SELECT unnest([${indexes.join(", ")}]) AS i, ${cells} FROM ${from}`;
    const look = looksSql({
      text: "cell",
      isNull: `${valueText("cell", rules)} IS NULL`,
      length: "strlen(cell)",
      matches: (pattern) => `regexp_full_match(cell, '${pattern}')`,
    });
    const union = `bit_or(${look})::DOUBLE`;
    return queryNumbers(host, `SELECT ${union} FROM (${stacked}) GROUP BY i ORDER BY i`);
  };
  return Effect.gen(function* () {
    const looks = yield* survey(`(FROM ${source} LIMIT ${SAMPLE_ROWS})`, all);
    // Text fails every pattern, so it costs the most, and no later cell can change its type.
    const undecided = all.filter((index) => (looks[index] ?? 0) < LOOKS.text);
    const rest = undecided.length > 0 ? yield* survey(source, undecided) : [];
    undecided.forEach((index, i) => (looks[index] = rest[i] ?? 0));
    return looks.map(typeOfLooks);
  });
}
