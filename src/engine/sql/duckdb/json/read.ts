import { UnsupportedError } from "../../../errors/errors.js";
import {
  type DataType,
  innerTypes,
  isIntegral,
  type StructType,
} from "../../../types/data-type.js";
import { typeName } from "../../../types/type-name.js";
import { bind, mapList } from "../binding.js";
import { parseString } from "../cast-from-string.js";
import { filterList } from "../lists.js";
import { literal } from "../literal.js";
import { packed } from "../nested.js";
import { attempt, onlyIf } from "../text-patterns.js";
import { fail, quote } from "../text.js";
import {
  finds,
  jsonDocument,
  jsonText,
  pieces,
  startsWith,
  STRING,
  withMembers,
} from "./document.js";

/** The digits that survive DuckDB's reading of a fraction, which is as a double. */
const EXACT_DIGITS = 15;

const content = (json: string): string => `json_extract_string(${json}, '$')`;
const isWhole = (json: string): string => finds(json, String.raw`^-?\d+$`);

const WITH_ZONE = String.raw`:\d\d?(?:\.\d*)?\s*[^\d.:\s]`;
const NOT_FINITE = `('"NaN"', '"Infinity"', '"+Infinity"', '"-Infinity"', '"+INF"', '"-INF"')`;

/** A JSON value as a value of a type, or null if it is none. */
function read(json: string, type: DataType): string {
  const ifString = (parse: (text: string) => string, otherwise = "NULL"): string =>
    `CASE WHEN ${startsWith(json, '"')} THEN ${bind(content(json), parse)} ELSE ${otherwise} END`;
  const parsed = (text: string): string => parseString(text, type);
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
    case "array":
      return onlyIf(startsWith(json, "["), readAll(json, "$[*]", type.element));
    case "map":
      return onlyIf(
        startsWith(json, "{"),
        `map(json_keys(${json}), ${readAll(json, "$.*", type.value)})`,
      );
    case "struct":
      return onlyIf(startsWith(json, "{"), readFields(json, type));
    default:
      throw new UnsupportedError({ message: `from_json cannot read the type ${typeName(type)}.` });
  }
}

/** One element that does not fit spoils a whole array or map, where a field spoils only itself. */
function readAll(json: string, path: string, type: DataType): string {
  const items = `CAST(json_extract(${json}, '${path}') AS VARCHAR[])`;
  return bind(
    mapList(items, (item) => `nullif(${item}, 'null')`),
    (given) =>
      bind(
        mapList(given, (item) => read(item, type)),
        (values) => {
          const count = (list: string): string =>
            `len(${filterList(list, (it) => `${it} IS NOT NULL`)})`;
          return onlyIf(`${count(values)} = ${count(given)}`, values);
        },
      ),
  );
}

const readFields = (json: string, { fields }: StructType): string =>
  withMembers(json, (member) =>
    packed(fields.map(({ name, type }) => bind(member(quote(name)), (it) => read(it, type)))),
  );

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

/** Spark's `from_json` in its permissive mode. */
export function fromJson(text: string, type: DataType): string {
  const value = bind(`ltrim(${jsonDocument(text, "schema")}, ${quote(" \t\r\n")})`, (json) => {
    const takesOne = type.kind === "array" && type.element.kind === "struct";
    const result = takesOne
      ? bind(`if(${startsWith(json, "{")}, '[' || ${json} || ']', ${json})`, (it) => read(it, type))
      : read(json, type);
    if (!needsExactDigits(type)) return result;
    const refusal = fail(
      "UNSUPPORTED_FEATURE",
      `The embedded engine reads ${EXACT_DIGITS} digits of a JSON fraction, which is too few for this schema's decimals. Put such numbers in quotes.`,
    );
    return `CASE WHEN ${hasLongFraction(json)} THEN ${refusal} ELSE ${result} END`;
  });
  if (type.kind !== "struct") return value;
  const empty = packed(type.fields.map((field) => literal(null, field.type)));
  return onlyIf(finds(text, String.raw`[^ \t\r\n]`), `coalesce(${value}, ${empty})`);
}
