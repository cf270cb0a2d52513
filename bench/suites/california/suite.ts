import { existsSync } from "node:fs";
import { join } from "node:path";
import { equalQuality, sameAnswer } from "../../harness/checks.js";
import { dataFile, drawn, normal } from "../../harness/data.js";
import { pythonOf } from "../../harness/install.js";
import { repository, sources } from "../../harness/places.js";
import type { Check, Side, Suite } from "../../harness/suite.js";

export interface Input {
  readonly path: string;
  /** The command of each program. */
  readonly commands: Readonly<Record<string, readonly [string, ...string[]]>>;
}

const PUBLIC_FILE = join(repository, "../shared/data/california/cal_housing.data");

/** As many made-up districts as the public file has, for a machine that lacks it. */
const STAND_IN = `
  SELECT -124 + ${drawn("i", 1, 1000)} / 100, 32 + ${drawn("i", 2, 1000)} / 100, 1 + ${drawn("i", 3, 52)},
    homes * 5 + ${drawn("i", 4, 500)}, homes + ${drawn("i", 5, 100)}, homes * 2 + ${drawn("i", 6, 900)},
    homes, income, round(42000 * income + 10000 * ${normal("i", 7)})
  FROM (
    SELECT i, 100 + ${drawn("i", 8, 800)} AS homes, 1 + ${drawn("i", 9, 80000)} / 10000 AS income
    FROM range(20640) t(i)
  )`;

const side = (name: string, command: string): Side => ({
  name,
  program: "california/whole-process.ts",
  input: { command },
});

/** The counts are the same. Each side draws a split of its own, so the RMSE is only near. */
const check: Check = (ours, theirs) => {
  const [[ourCounts, ourError], [theirCounts, theirError]] = [ours, theirs] as [
    unknown[],
    unknown[],
  ];
  sameAnswer(ourCounts, theirCounts);
  return equalQuality(ourError, theirError);
};

export const californiaSuite: Suite = {
  name: "california",
  ours: side("typedset", "typedset"),
  works: [
    {
      job: "process",
      title: "The California job, as a whole process",
      goals: [
        [side("PySpark", "spark"), 15],
        [side("pandas, scikit-learn", "pandas"), 1],
      ],
      check,
    },
  ],
  prepare: async (): Promise<Input> => ({
    path: existsSync(PUBLIC_FILE)
      ? PUBLIC_FILE
      : await dataFile("districts.csv", STAND_IN, "(HEADER false)"),
    commands: {
      typedset: [process.execPath, "suites/california/typedset.js"],
      spark: [await pythonOf("spark"), join(sources, "suites/california/on_spark.py")],
      pandas: [await pythonOf("peers"), join(sources, "suites/california/on_pandas.py")],
    },
  }),
};
