import { defined } from "../../../errors/defined.js";
import { UnsupportedError } from "../../../errors/errors.js";
import { type DataType, innerTypes, isIntegral } from "../../../types/data-type.js";
import { typeName } from "../../../types/type-name.js";
import type { Operand } from "../../dialect.js";
import { bind, mapList } from "../binding.js";
import { parseString } from "../cast-from-string.js";
import { filterList, holdsNull, once } from "../lists.js";
import { packed, unlessNull } from "../nested.js";
import { parseTime } from "../parse-time.js";
import { attempt, onlyIf } from "../text-patterns.js";
import { fail, quote } from "../text.js";
import {
  finds,
  jsonDocument,
  jsonText,
  memberOf,
  membersOf,
  pieces,
  startsWith,
  STRING,
  type TimeFormats,
} from "./document.js";

/** The digits that survive DuckDB's reading of a fraction, which is as a double. */
const EXACT_DIGITS = 15;

const content = (json: string): string => `json_extract_string(${json}, '$')`;
const isWhole = (json: string): string => finds(json, String.raw`^-?\d+$`);

const WITH_ZONE = String.raw`:\d\d?(?:\.\d*)?\s*[^\d.:\s]`;
const NOT_FINITE = `('"NaN"', '"Infinity"', '"+Infinity"', '"-Infinity"', '"+INF"', '"-INF"')`;

/** A JSON value as a value of a simple type, or null if it is none. */
function readScalar(json: string, type: DataType, formats: TimeFormats): string {
  const ifString = (parse: (text: string) => string, otherwise = "NULL"): string =>
    `CASE WHEN ${startsWith(json, '"')} THEN ${bind(content(json), parse)} ELSE ${otherwise} END`;
  const parsed = (text: string): string => {
    if (type.kind === "date" && formats.date)
      return attempt(parseTime(text, formats.date, false), type);
    if (type.kind === "timestamp" && formats.timestamp)
      return parseTime(text, formats.timestamp, true);
    return parseString(text, type);
  };
  if (type.kind === "byte") {
    // Spark's parser takes a byte as signed or as unsigned.
    const number = `TRY_CAST(${json} AS INTEGER)`;
    const signed = `if(${number} BETWEEN 128 AND 255, ${number} - 256, ${number})`;
    return onlyIf(isWhole(json), attempt(signed, type));
  }
  if (isIntegral(type)) return onlyIf(isWhole(json), attempt(json, type));
  switch (type.kind) {
    case "string":
      return jsonText(json);
    case "boolean":
      return `CASE ${json} WHEN 'true' THEN true WHEN 'false' THEN false END`;
    case "float":
    case "double": {
      const number = `if(${json} IN ${NOT_FINITE}, trim(${json}, '"+'), ${json})`;
      const double = `TRY_CAST(${number} AS DOUBLE)`;
      if (type.kind === "double") return double;
      return `coalesce(${attempt(number, type)}, CAST(${double} * CAST('inf' AS DOUBLE) AS FLOAT))`;
    }
    case "decimal":
      return bind(
        ifString((text) => `replace(${text}, ',', '')`, json),
        parsed,
      );
    case "timestamp": {
      const micros = `TRY_CAST(${json} AS BIGINT) * 1000000`;
      return ifString(parsed, onlyIf(isWhole(json), `TRY(make_timestamptz(${micros}))`));
    }
    case "date":
      // Early versions of Spark wrote a date as its number of days.
      return ifString((text) => {
        const days = onlyIf(isWhole(text), `TRY(DATE '1970-01-01' + TRY_CAST(${text} AS INTEGER))`);
        return `coalesce(${parsed(text)}, ${days})`;
      });
    case "timestampNtz":
      return ifString((text) => onlyIf(`NOT ${finds(text, WITH_ZONE)}`, parsed(text)));
    case "dayTimeInterval":
    case "yearMonthInterval":
      return ifString(parsed);
    case "binary":
      return ifString((text) => `TRY(from_base64(${text}))`);
    default:
      throw new UnsupportedError({ message: `from_json cannot read the type ${typeName(type)}.` });
  }
}

/**
 * A list of JSON values as values of a type. DuckDB's planning time doubles with each lambda that
 * stands inside another's body, so steps follow each other as lists wherever they can.
 */
function readEach(list: string, type: DataType, formats: TimeFormats): string {
  if (type.kind !== "struct") {
    const read = type.kind === "array" || type.kind === "map" ? readCollection : readScalar;
    return mapList(list, (json) => read(json, type, formats));
  }
  const objects = mapList(list, (json) => onlyIf(startsWith(json, "{"), membersOf(json)));
  return mapList(objects, (members) => {
    const fields = type.fields.map(({ name, type }) => {
      const json = memberOf(members, quote(name));
      return type.kind === "array" || type.kind === "map"
        ? readCollection(json, type, formats)
        : `${readEach(`[${json}]`, type, formats)}[1]`;
    });
    return unlessNull(members, packed(fields));
  });
}

/** One element that does not fit spoils a whole array or map, where a field spoils only itself. */
function readCollection(json: string, type: DataType, formats: TimeFormats): string {
  const isMap = type.kind === "map";
  const items = `CAST(json_extract(${json}, '${isMap ? "$.*" : "$[*]"}') AS VARCHAR[])`;
  const given = mapList(items, (item) => `nullif(${item}, 'null')`);
  const nulls = (list: string): string => `len(${filterList(list, (it) => `${it} IS NULL`)})`;
  const values = bind(
    readEach(given, defined(innerTypes(type).at(-1)), formats),
    (all) =>
      `CASE WHEN NOT ${holdsNull(all)} THEN ${all} WHEN ${nulls(all)} = ${nulls(given)} THEN ${all} END`,
  );
  return onlyIf(
    startsWith(json, isMap ? "{" : "["),
    isMap ? `map(json_keys(${json}), ${values})` : values,
  );
}

const needsExactDigits = (type: DataType): boolean =>
  (type.kind === "decimal" && type.precision > EXACT_DIGITS) ||
  innerTypes(type).some(needsExactDigits);

function hasLongFraction(json: string): string {
  const isLong = (token: string): string => {
    const digits = `trim(regexp_replace(${token}, '\\D', '', 'g'), '0')`;
    return `${finds(token, String.raw`^\d+[.eE]`)} AND length(${digits}) > ${EXACT_DIGITS}`;
  };
  const long = filterList(pieces(json, String.raw`${STRING}|[\d.]+[eE]?`), isLong);
  return `CASE WHEN ${finds(json, String.raw`[\d.]{${EXACT_DIGITS + 1}}`)} THEN len(${long}) > 0 END`;
}

const TOO_MANY_DIGITS = fail(
  "UNSUPPORTED_FEATURE",
  `The embedded engine reads ${EXACT_DIGITS} digits of a JSON fraction, which is too few for this schema's decimals. Put such numbers in quotes.`,
);

/** The JSON to read a type from. For a struct, any text but a blank one counts as an object. */
function rootOf(text: string, type: DataType): string {
  return bind(`ltrim(${jsonDocument(text, "schema")}, ${quote(" \t\r\n")})`, (json) => {
    const isObject = startsWith(json, "{");
    const cases = [
      needsExactDigits(type) && `WHEN ${hasLongFraction(json)} THEN ${TOO_MANY_DIGITS}`,
      type.kind === "array" &&
        type.element.kind === "struct" &&
        `WHEN ${isObject} THEN '[' || ${json} || ']'`,
      type.kind === "struct"
        ? `WHEN ${isObject} THEN ${json} WHEN ${finds(text, String.raw`[^ \t\r\n]`)} THEN '{}'`
        : `WHEN true THEN ${json}`,
    ];
    return `CASE ${cases.filter(Boolean).join(" ")} END`;
  });
}

/** Spark's `from_json` in its permissive mode. */
export const fromJson = (text: Operand, type: DataType, formats: TimeFormats): string =>
  `${readEach(`[${once(text, (it) => rootOf(it, type))}]`, type, formats)}[1]`;
