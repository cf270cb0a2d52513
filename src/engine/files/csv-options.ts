import { inspect } from "node:util";
import { AnalysisError } from "../errors/errors.js";
import { quoted, suggestion } from "../errors/nearest-name.js";
import type { CsvOptions } from "../plan/source.js";

/** The options of a CSV source, checked, with every default filled in. */
export type CsvSettings = Required<CsvOptions>;

interface Rule<A> {
  readonly fallback: A;
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

const flag: Rule<boolean> = {
  fallback: true,
  expected: "true or false",
  accepts: (value) => typeof value === "boolean",
};

const rules: { readonly [K in keyof CsvSettings]: Rule<CsvSettings[K]> } = {
  header: flag,
  inferSchema: flag,
  delimiter: {
    fallback: ",",
    expected: "one or more characters, with no double quote or line break",
    accepts: (value) => typeof value === "string" && /^[^"\r\n]+$/.test(value),
  },
  nullValues: {
    fallback: [],
    expected: 'an array of strings, such as ["NA"]',
    accepts: (value) => Array.isArray(value) && value.every((text) => typeof text === "string"),
  },
};

/** What Spark and pandas call an option, where that is too far from our name to pass for a typo. */
const otherNames = new Map([
  ["sep", "delimiter"],
  ["separator", "delimiter"],
  ["na_values", "nullValues"],
]);

/** Checks options that may come from untyped code, and fills in the defaults. */
export function csvSettings(options: CsvOptions): CsvSettings {
  const given = new Map<string, unknown>(Object.entries(options));
  for (const name of given.keys()) {
    if (Object.hasOwn(rules, name)) continue;
    const advice = suggestion(otherNames.get(name) ?? name, ["schema", ...Object.keys(rules)]);
    throw new AnalysisError({ message: `There is no CSV option ${quoted(name)}. ${advice}` });
  }
  const setting = <K extends keyof CsvSettings>(name: K): CsvSettings[K] => {
    const value = given.get(name);
    const { fallback, expected, accepts } = rules[name];
    if (value === undefined) return fallback;
    if (accepts(value)) return value as CsvSettings[K];
    throw new AnalysisError({
      message: `The CSV option ${quoted(name)} must be ${expected}, but it is ${inspect(value)}.`,
    });
  };
  return {
    header: setting("header"),
    inferSchema: setting("inferSchema"),
    delimiter: setting("delimiter"),
    nullValues: setting("nullValues"),
  };
}
