import type { Term } from "../../plan/term.js";
import { orderKeys } from "../../sql/duckdb/order-key.js";
import {
  base64,
  bytesOf,
  decode,
  encode,
  unbase64,
  urlDecode,
  urlEncode,
} from "../../sql/duckdb/strings/encodings.js";
import { conv } from "../../sql/duckdb/strings/radix.js";
import { isNumeric, types } from "../../types/data-type.js";
import { mergedType } from "../collections/nested-params.js";
import { define, type FunctionEntry, type Param } from "../entry.js";
import * as param from "../params.js";
import { unifyTerms } from "../unify.js";
import { bytes, total } from "./text-params.js";

const CHARSET_LIMITS = "The character set must be UTF-8, US-ASCII or ISO-8859-1, as a literal.";

const numberOrBytes: Param = {
  expects: "a number, a string or binary",
  accept: (type) => (isNumeric(type) ? types.bigint : param.stringOrBinary.accept(type)),
};

/** In `decode(value, key, result, ..., otherwise)`, whether the argument at `i` is a result. */
const isResult = (i: number, args: readonly unknown[]): boolean =>
  i > 0 && (i % 2 === 0 || i === args.length - 1);

const resultsIn = (args: readonly Term[]): Term[] => args.filter((_, i) => isResult(i, args));

const decodeByCases = define({
  ...total,
  name: "decode",
  summary: "The result after the first key that equals a value, or else the last argument or null.",
  params: [param.orderable, param.orderable, param.anything],
  rest: param.anything,
  unify: (args) => {
    const key = unifyTerms(args.filter((_, i) => !isResult(i, args)));
    const result = unifyTerms(resultsIn(args));
    return key && result && args.map((_, i) => (isResult(i, args) ? result : key));
  },
  returns: (args) => mergedType(resultsIn(args)),
  nullable: (args) => args.length % 2 === 1 || resultsIn(args).some((result) => result.nullable),
  duckdb: ([value, ...cases]) => {
    const words = cases.map((each, i) => {
      if (i % 2 === 1) return `THEN ${each}`;
      if (i === cases.length - 1) return `ELSE ${each}`;
      return `WHEN ${orderKeys([value, each]).join(" IS NOT DISTINCT FROM ")}`;
    });
    return `CASE ${words.join(" ")} END`;
  },
});

export const encodingFunctions: readonly FunctionEntry[] = [
  define({
    ...total,
    name: "ascii",
    summary: "The code point of a string's first character, or 0 if it is empty.",
    params: [param.string],
    returns: types.integer,
    duckdb: "ascii",
  }),
  define({
    ...total,
    name: "char",
    aliases: ["chr"],
    summary:
      "The character whose code is a number modulo 256, or an empty string if it is negative.",
    params: [param.long],
    returns: types.string,
    duckdb: ([code]) => `if(${code} < 0, '', chr(CAST(${code} & 255 AS INTEGER)))`,
  }),
  define({
    ...total,
    name: "hex",
    summary: "The hexadecimal digits of a whole number's 64 bits, or of the bytes of a value.",
    params: [numberOrBytes],
    returns: types.string,
    duckdb: "hex",
  }),
  define({
    ...total,
    name: "unhex",
    summary: "The bytes that hexadecimal digits spell, or null if there is any other character.",
    params: [param.string],
    returns: types.binary,
    nullable: true,
    duckdb: ([text]) =>
      `CASE WHEN regexp_full_match(${text}, '[0-9a-fA-F]*') THEN unhex(${text}) END`,
  }),
  define({
    name: "conv",
    kind: "scalar",
    summary:
      "A number of 64 bits, from one base to another. It has a sign only if the second base is " +
      "negative. Null for an empty string, or a base outside 2 to 36.",
    params: [param.string, param.integer, param.integer],
    returns: types.string,
    nullable: true,
    duckdb: ([text, from, to]) => conv(`${text}`, `${from}`, `${to}`),
  }),
  define({
    ...total,
    name: "base64",
    summary: "The bytes of a value in base 64, in lines of 76 characters.",
    params: [bytes],
    returns: types.string,
    duckdb: ([value]) => base64(bytesOf(value)),
  }),
  define({
    name: "unbase64",
    kind: "scalar",
    summary: "The bytes that base 64 spells. Characters outside its alphabet are skipped.",
    params: [param.string],
    returns: types.binary,
    duckdb: ([text]) => unbase64(`${text}`),
  }),
  define({
    name: "encode",
    kind: "scalar",
    summary: "The bytes of a string in a character set.",
    embeddedLimits: CHARSET_LIMITS,
    params: [param.string, param.value(param.string)],
    returns: types.binary,
    duckdb: ([text, charset]) => encode(text, charset),
  }),
  define({
    name: "decode",
    kind: "scalar",
    summary:
      "The string that bytes spell in a character set. In SQL, " +
      "`decode(value, key, result, ..., otherwise)` is the result after the first equal key.",
    embeddedLimits: CHARSET_LIMITS,
    overload: (args) => (args.length > 2 ? decodeByCases : undefined),
    params: [bytes, param.value(param.string)],
    returns: types.string,
    duckdb: ([value, charset]) => decode(value, charset),
  }),
  define({
    ...total,
    name: "url_encode",
    summary: "A string as a value of a web form, with `+` for a space.",
    params: [param.string],
    returns: types.string,
    duckdb: ([text]) => urlEncode(`${text}`),
  }),
  define({
    name: "url_decode",
    kind: "scalar",
    summary: "The string that a value of a web form spells.",
    embeddedLimits: "A row whose bytes are not UTF-8 is refused.",
    params: [param.string],
    returns: types.string,
    duckdb: ([text]) => urlDecode(`${text}`),
  }),
];
