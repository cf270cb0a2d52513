import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { made, writeRows } from "../../harness/data.js";
import type { Goal, Suite } from "../../harness/suite.js";

export interface Input {
  readonly csv: string;
  readonly parquet: string;
  readonly lastId: number;
}

const FILES = 4;
const START_SECONDS = 1_700_000_400;

/**
 * A thousand clicks a second, each up to a minute out of order. Their lengths are quarters, so that
 * a sum is the same in any order. A last click, a day on, closes every window but its own.
 */
const clicks = (file: number, rows: number, timeType: string): string => `
  SELECT
    i AS id,
    to_timestamp(${START_SECONDS} + i // 1000 - i * 7919 % 60
      + if(i = ${FILES * rows - 1}, 86400, 0))::${timeType} AS time,
    '/articles/' || hash(i) % 1000 AS page,
    (i * 7919 % 1000) / 4 AS seconds
  FROM range(${file * rows}, ${(file + 1) * rows}) t(i)`;

function folderOf(format: string, rows: number, timeType: string): Promise<string> {
  const queries = Array.from({ length: FILES }, (_, file) => clicks(file, rows, timeType));
  return made(`clicks-${format}`, queries.join(), async (folder) => {
    await mkdir(folder);
    for (const [i, query] of queries.entries())
      await writeRows(query, join(folder, `${i}.${format}`));
  });
}

const program = "streams/typedset.ts";
const goals: Goal[] = [[{ name: "The batch query", program, input: { isStream: false } }, 0.5]];

export const streamsSuite: Suite = {
  name: "streams",
  ours: { name: "The stream", program, input: { isStream: true } },
  works: [
    { job: "csvFilter", title: "Stream 8M rows of CSV through a filter", goals },
    { job: "parquetFilter", title: "The same from Parquet", goals },
    { job: "csvWindows", title: "Stream 8M rows of CSV into windows", goals },
    { job: "parquetWindows", title: "The same from Parquet", goals },
  ],
  async prepare({ scale }): Promise<Input> {
    const rows = 2_000_000 * scale;
    return {
      // Text with no zone is the usual spelling in CSV, and is read in the session's zone.
      csv: await folderOf("csv", rows, "TIMESTAMP"),
      parquet: await folderOf("parquet", rows, "TIMESTAMPTZ"),
      lastId: FILES * rows - 1,
    };
  },
};
