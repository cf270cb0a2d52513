import { type DataType, types } from "../../types/data-type.js";
import { bind, bindAll, mapList } from "./binding.js";
import { fieldOf, unlessNull } from "./nested.js";
import { localTimeOf } from "./time-zone.js";

/** Spark's cast and its `show` differ only in how they spell nulls and bytes. */
type Style = "cast" | "pretty";

/** A value as Spark's cast to a string spells it. */
export const castToString = (value: string, type: DataType): string => text(value, type, "cast");

/** A value as Spark's `show` prints it. */
export const prettyText = (value: string, type: DataType): string => part(value, type, "pretty");

const plain = (value: string): string => `CAST(${value} AS VARCHAR)`;

const part = (value: string, type: DataType, style: Style): string =>
  `coalesce(${text(value, type, style)}, '${style === "cast" ? "null" : "NULL"}')`;

const joined = (list: string, separator: string, each: (element: string) => string): string =>
  unlessNull(list, `coalesce(list_aggr(${mapList(list, each)}, 'string_agg', '${separator}'), '')`);

function text(value: string, type: DataType, style: Style): string {
  switch (type.kind) {
    case "string":
      return value;
    case "float":
    case "double":
      return floatingText(value, type.kind);
    case "decimal":
      return decimalText(value, type.precision === type.scale);
    case "binary":
      return style === "cast"
        ? `decode(${value}, 'replace')`
        : `('[' || rtrim(regexp_replace(hex(${value}), '..', '\\0 ', 'g')) || ']')`;
    case "date":
    case "timestampNtz":
      return calendarText(value);
    case "timestamp":
      return bind(localTimeOf(value), calendarText);
    case "dayTimeInterval":
      return intervalText(value, "DAY TO SECOND", (micros) => {
        const time = `TIME '00:00:00' + to_microseconds(CAST(${micros} % 86400000000 AS BIGINT))`;
        return `${plain(`${micros} // 86400000000`)} || ' ' || ${plain(time)}`;
      });
    case "yearMonthInterval":
      return intervalText(
        value,
        "YEAR TO MONTH",
        (months) => `${plain(`${months} // 12`)} || '-' || ${plain(`${months} % 12`)}`,
      );
    case "array":
      return `('[' || ${joined(value, ", ", (each) => part(each, type.element, style))} || ']')`;
    case "map": {
      const entry = (each: string): string =>
        `${part(`${each}['key']`, type.key, style)} || ' -> ' || ` +
        part(`${each}['value']`, type.value, style);
      return `('{' || ${joined(`map_entries(${value})`, ", ", entry)} || '}')`;
    }
    case "struct": {
      const fields = type.fields.map((field, i) => part(fieldOf(value, i), field.type, style));
      return unlessNull(value, `'{' || concat_ws(', ', ${fields.join(", ")}) || '}'`);
    }
    case "vector":
      return vectorText(value);
    default:
      return plain(value);
  }
}

/** DuckDB leaves out the zero before the point when the type has no room for a digit there. */
const decimalText = (value: string, allFraction: boolean): string =>
  allFraction ? `regexp_replace(${plain(value)}, '^(-?)\\.', '\\10.')` : plain(value);

/** The powers of two that DuckDB prints wrongly: it gives twice the value for the first. */
const MISPRINTED = [2 ** 81, 2 ** 91, 2 ** 807];

/** The shortest text that reads back as the same double, in DuckDB's notation. */
export function shortestDigits(double: string): string {
  const exceptions = MISPRINTED.map(
    (size) => `WHEN CAST('${size}' AS DOUBLE) THEN if(${double} < 0, '-${size}', '${size}')`,
  );
  return `CASE abs(${double}) ${exceptions.join(" ")} ELSE ${plain(double)} END`;
}

/** Java gives at least two digits, which shows in the least value of each type. */
const leastValues = { float: "1.4E-45", double: "4.9E-324" };

/** Java's spelling: the shortest digits, in scientific notation outside [0.001, 10000000). */
function floatingText(value: string, kind: "float" | "double"): string {
  const digitsOf = kind === "double" ? shortestDigits : plain;
  const scientific = bind(`string_split(${digitsOf(`abs(${value})`)}, 'e')`, (parts) => {
    const digits = `replace(${parts}[1], '.', '')`;
    const leadingZeros = `(length(${digits}) - length(ltrim(${digits}, '0')))`;
    const point = `length(split_part(${parts}[1], '.', 1))`;
    const exponent = `coalesce(CAST(${parts}[2] AS INTEGER), 0) + ${point} - ${leadingZeros} - 1`;
    return bindAll(
      { digits: `trim(${digits}, '0')`, exponent },
      (number) =>
        `concat(${number.digits}[1], '.', coalesce(nullif(${number.digits}[2:], ''), '0'), ` +
        `'E', ${number.exponent})`,
    );
  });
  const [size, least] = [`abs(${value})`, `'${leastValues[kind]}'`];
  return (
    `CASE WHEN ${size} >= 1e-3 AND ${size} < 1e7 OR ${value} = 0 THEN ${plain(value)} ` +
    `WHEN isnan(${value}) THEN 'NaN' WHEN ${value} IS NOT NULL THEN if(${value} < 0, '-', '') || ` +
    `CASE WHEN isinf(${value}) THEN 'Infinity' ` +
    `WHEN ${size} = CAST(${least} AS ${kind}) THEN ${least} ELSE ${scientific} END END`
  );
}

/** Years outside 1 to 9999 are signed, and count through zero. */
function calendarText(value: string): string {
  const year = `year(${value})`;
  const rest = `regexp_replace(replace(${plain(value)}, ' (BC)', ''), '^\\d+', '')`;
  return (
    `CASE WHEN ${year} BETWEEN 1 AND 9999 THEN ${plain(value)} ` +
    `ELSE if(${year} = 0, '0000', printf('%+05d', ${year})) || ${rest} END`
  );
}

function intervalText(value: string, fields: string, body: (size: string) => string): string {
  const size = `abs(CAST(${value} AS HUGEINT))`;
  return `('INTERVAL ''' || if(${value} < 0, '-', '') || ${body(size)} || ''' ${fields}')`;
}

function vectorText(vector: string): string {
  const list = (index: number, type: DataType): string =>
    `'[' || ${joined(fieldOf(vector, index), ",", (each) => castToString(each, type))} || ']'`;
  const head = `'(' || ${plain(fieldOf(vector, 1))} || ',' || ${list(2, types.integer)} || ','`;
  const dense = `${fieldOf(vector, 0)} = 1`;
  return `(if(${dense}, '', ${head}) || ${list(3, types.double)} || if(${dense}, '', ')'))`;
}
