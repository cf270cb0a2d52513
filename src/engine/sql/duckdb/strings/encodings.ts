import { AnalysisError, UnsupportedError } from "../../../errors/errors.js";
import { quoted } from "../../../errors/nearest-name.js";
import type { Operand } from "../../dialect.js";
import { bind, mapList } from "../binding.js";
import { fail } from "../text.js";
import { glued, literalIn, mapCharacters, refuseRow } from "./characters.js";

/** The bytes of a binary value, or of a string as UTF-8. */
export const bytesOf = (value: Operand): string =>
  value.type.kind === "binary" ? `${value}` : `encode(${value})`;

/** Bytes as a list of whole numbers. */
export const byteValues = (bytes: string): string =>
  mapList(`regexp_extract_all(hex(${bytes}), '..')`, (pair) => `CAST('0x' || ${pair} AS INTEGER)`);

/** As in MIME, a line has at most 76 characters. */
export const base64 = (bytes: string): string =>
  `rtrim(regexp_replace(to_base64(${bytes}), '.{76}', '\\0\r\n', 'g'), '\r\n')`;

const [DIGIT, NOISE, NO_DIGIT] = ["[A-Za-z0-9+/]", "[^A-Za-z0-9+/=]", "[^A-Za-z0-9+/]"];
const SEXTET = `(?:${NOISE}*${DIGIT})`;
/** Java skips other characters, and takes the padding only whole or not at all. */
const BASE64 =
  `(?:${SEXTET}{4})*` +
  `(?:${NOISE}*|${SEXTET}{2}${NOISE}*(?:==${NO_DIGIT}*)?|${SEXTET}{3}${NO_DIGIT}*)`;

export function unbase64(text: string): string {
  const decoded = bind(
    `regexp_replace(${text}, '${NO_DIGIT}', '', 'g')`,
    (digits) => `from_base64(${digits} || repeat('=', -length(${digits}) & 3))`,
  );
  const invalid = fail(
    "CONVERSION_INVALID_INPUT",
    "The value '",
    { sql: text },
    "' is not base 64.",
  );
  return `CASE WHEN NOT regexp_full_match(${text}, '${BASE64}') THEN ${invalid} ELSE ${decoded} END`;
}

export const urlEncode = (text: string): string =>
  `replace(replace(replace(url_encode(${text}), '%20', '+'), '%2A', '*'), '~', '%7E')`;

export function urlDecode(text: string): string {
  const why = "' has a % without two hexadecimal digits after it.";
  return (
    `CASE WHEN NOT regexp_full_match(${text}, '(?:[^%]|%[0-9a-fA-F]{2})*') ` +
    `THEN ${fail("CANNOT_DECODE_URL", "The value '", { sql: text }, why)} WHEN ${text} IS NOT NULL ` +
    `THEN ${orElse(`replace(${text}, '+', ' ')`, "url_decode", refuseRow("decode a URL that is not UTF-8"))} END`
  );
}

/** What a function gives for a value, or `otherwise` where it fails. The value's own errors stay. */
const orElse = (value: string, name: string, otherwise: string): string =>
  bind(value, (it) => `coalesce(try(${name}(${it})), ${otherwise})`);

const CHARSETS = ["utf-8", "us-ascii", "iso-8859-1", "utf-16", "utf-16be", "utf-16le", "utf-32"];

/** The highest code of each character set that has one byte for a character. */
const HIGHEST_CODES: Partial<Record<string, number>> = { "us-ascii": 0x7f, "iso-8859-1": 0xff };

function charsetIn(charset: Operand): string | null {
  const name = literalIn(charset);
  if (name === null) return null;
  if (typeof name === "string" && !CHARSETS.includes(name.toLowerCase())) {
    throw new AnalysisError({
      errorClass: "INVALID_PARAMETER_VALUE.CHARSET",
      message: `There is no character set ${quoted(name)}. Use one of ${CHARSETS.join(", ")}.`,
    });
  }
  if (typeof name === "string" && !/^utf-[13]/i.test(name)) return name.toLowerCase();
  throw new UnsupportedError({
    message:
      "On the embedded engine, a character set must be UTF-8, US-ASCII or ISO-8859-1, as a literal.",
  });
}

const malformed = (name: string, charset: string): string =>
  fail("MALFORMED_CHARACTER_CODING", `A value given to ${name} is not valid in ${charset}.`);

export function encode(text: Operand, charset: Operand): string {
  const name = charsetIn(charset);
  if (name === null) return "NULL";
  const highest = HIGHEST_CODES[name];
  if (highest === undefined) return `encode(${text})`;
  const pairs = mapCharacters(`${text}`, (it) => {
    return `if(unicode(${it}) > ${highest}, ${malformed("encode", name)}, printf('%02x', unicode(${it})))`;
  });
  return `unhex(${pairs})`;
}

export function decode(value: Operand, charset: Operand): string {
  const name = charsetIn(charset);
  if (name === null) return "NULL";
  const [highest, invalid] = [HIGHEST_CODES[name], malformed("decode", name)];
  if (highest === undefined) {
    return `CASE WHEN ${value} IS NOT NULL THEN ${orElse(bytesOf(value), "decode", invalid)} END`;
  }
  return glued(
    mapList(byteValues(bytesOf(value)), (it) => `if(${it} > ${highest}, ${invalid}, chr(${it}))`),
  );
}
