import { AnalysisError, UnsupportedError } from "../../../errors/errors.js";
import { quoted } from "../../../errors/nearest-name.js";
import { type DataType, isFloating, isIntegral } from "../../../types/data-type.js";
import { typeName } from "../../../types/type-name.js";
import type { Operand } from "../../dialect.js";
import { bind } from "../binding.js";
import { castToString } from "../cast-to-string.js";
import { quote } from "../text.js";
import { widthOf } from "../whole-numbers.js";
import { literalIn, refuseRow, WIDE_CHARACTER } from "./characters.js";
import { upper } from "./letter-case.js";
import { fixedPoint, grouped, isNegative, scientific, zeroPadded } from "./number-text.js";

/** What stands between `%` and a conversion's letter. */
interface Options {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

interface Conversion {
  readonly flags: string;
  readonly takesPrecision?: boolean;
  /** Completes "needs ...", and tests a type for it. */
  readonly needs?: readonly [string, (type: DataType) => boolean];
  /** The text of a value that is not null, or `undefined` if that of its type is not known. */
  write(value: Operand, options: Options): string | undefined;
}

const WHOLE = ["a whole number", isIntegral] as const;
const FLOATING = ["a float or a double", isFloating] as const;

/** Java leaves a decimal in plain notation up to this scale. */
const MOST_PLAIN_SCALE = 6;

const printsAsCast = (type: DataType): boolean =>
  type.kind === "decimal"
    ? type.scale <= MOST_PLAIN_SCALE
    : isIntegral(type) || isFloating(type) || type.kind === "string" || type.kind === "boolean";

/** Java cuts and pads in units of 16 bits. */
const cut = (text: string, { precision }: Options): string =>
  precision === undefined
    ? text
    : `CASE WHEN regexp_matches(left(${text}, ${precision}), ${WIDE_CHARACTER}) ` +
      `THEN ${refuseRow("cut a text with a character beyond U+FFFF in format_string")} ` +
      `ELSE left(${text}, ${precision}) END`;

function signed(value: Operand, digits: string, { flags, width }: Options): string {
  const sign = `if(${isNegative(`${value}`, value.type)}, '-', '${/[+ ]/.exec(flags)?.[0] ?? ""}')`;
  const padded = flags.includes("0")
    ? bind(digits, (it) => zeroPadded(it, `${width} - length(${sign})`))
    : digits;
  if (!isFloating(value.type)) return `${sign} || ${padded}`;
  return `CASE WHEN isnan(${value}) THEN 'NaN' ELSE ${sign} || if(isinf(${value}), 'Infinity', ${padded}) END`;
}

const groupedIf = (digits: string, { flags }: Options): string =>
  flags.includes(",") ? grouped(digits) : digits;

const conversions: Partial<Record<string, Conversion>> = {
  s: {
    flags: "-",
    takesPrecision: true,
    write: (value, options) =>
      printsAsCast(value.type) ? cut(castToString(`${value}`, value.type), options) : undefined,
  },
  b: {
    flags: "-",
    write: (value) => (value.type.kind === "boolean" ? `CAST(${value} AS VARCHAR)` : "'true'"),
  },
  d: {
    flags: "-+ 0,",
    needs: WHOLE,
    write: (value, options) =>
      signed(value, groupedIf(`ltrim(CAST(${value} AS VARCHAR), '-')`, options), options),
  },
  x: {
    flags: "-0",
    needs: WHOLE,
    write(value, { flags, width }) {
      const digits = `lower(right(hex(CAST(${value} AS BIGINT)), ${widthOf(value.type) / 4}))`;
      return flags.includes("0") ? zeroPadded(digits, width) : digits;
    },
  },
  f: {
    flags: "-+ 0,",
    takesPrecision: true,
    needs: FLOATING,
    write(value, options) {
      const places = String(options.precision ?? 6);
      const digits = fixedPoint(`${value}`, value.type, places, "up", (whole, fraction) => {
        return `${groupedIf(zeroPadded(whole, 1), options)} || rtrim('.' || ${fraction}, '.')`;
      });
      return signed(value, digits, options);
    },
  },
  e: {
    flags: "-+ 0",
    takesPrecision: true,
    needs: FLOATING,
    write: (value, options) =>
      signed(value, scientific(`${value}`, value.type, options.precision ?? 6), options),
  },
};

const PIECE = /[^%]+|%%|%n|%(?:(\d+)\$)?([-#+ 0,(<]*)(\d*)(?:\.(\d+))?([a-zA-Z%]?)/g;
const PLAIN_TEXTS = new Map([
  ["%%", "%"],
  ["%n", "\n"],
]);

/** Spark's `format_string`, which follows Java's `Formatter`. */
export function formatString(format: Operand, values: readonly Operand[]): string {
  const text = literalIn(format);
  if (text === null) return "NULL";
  if (typeof text !== "string") return unsupported("a format that is not a string literal");
  let next = 0;
  const pieces = Array.from(text.matchAll(PIECE), (found) => {
    const [piece, index, flags = "", width, precision, letter] = found;
    if (letter === undefined) return quote(PLAIN_TEXTS.get(piece) ?? piece);
    const options = {
      flags,
      width: Number(width),
      precision: precision ? Number(precision) : undefined,
    };
    const conversion = conversionOf(piece, letter, options);
    const value = values[index === undefined ? next++ : Number(index) - 1];
    if (value === undefined) return invalid(piece, "has no value. Values count from 1");
    return justified(converted(piece, conversion, value, options), options);
  });
  return pieces.join(" || ") || "''";
}

function conversionOf(piece: string, letter: string, options: Options): Conversion {
  const { flags, width, precision } = options;
  if (!/[a-hosxA-CEGHSXtT%]/.test(letter))
    invalid(piece, "is no conversion. For a percent sign, write %%");
  const conversion = conversions[letter.toLowerCase()];
  if (conversion === undefined || /[#(<]/.test(flags)) return unsupported(quoted(piece));
  const clashes =
    /(.).*\1|-.*0|0.*-|\+.* | .*\+/.test(flags) || (width === 0 && /[-0]/.test(flags));
  if (clashes || Array.from(flags).some((flag) => !conversion.flags.includes(flag))) {
    invalid(piece, "has flags that do not go with it, or that need a width");
  }
  if (precision !== undefined && conversion.takesPrecision !== true) unsupported(quoted(piece));
  return conversion;
}

function converted(
  piece: string,
  conversion: Conversion,
  value: Operand,
  options: Options,
): string {
  const { type } = value;
  const cased = (text: string): string => (/[A-Z]/.test(piece) ? bind(text, upper) : text);
  const ofNull = quote(/b/i.test(piece) ? "false" : "null".slice(0, options.precision));
  if (type.kind === "null") return cased(ofNull);
  const [what, accepts] = conversion.needs ?? [];
  if (accepts?.(type) === false) {
    invalid(piece, `needs ${what ?? ""}, but its value has type ${typeName(type)}. Cast it`);
  }
  const text =
    conversion.write(value, options) ?? unsupported(`${quoted(piece)} of type ${typeName(type)}`);
  return cased(`if(${value} IS NULL, ${ofNull}, ${text})`);
}

function justified(text: string, { flags, width }: Options): string {
  if (width === 0) return text;
  return bind(text, (it) => {
    const spaces = `repeat(' ', ${width} - length(regexp_replace(${it}, ${WIDE_CHARACTER}, '..', 'g')))`;
    return flags.includes("-") ? `${it} || ${spaces}` : `${spaces} || ${it}`;
  });
}

function invalid(piece: string, why: string): never {
  throw new AnalysisError({
    errorClass: "INVALID_PARAMETER_VALUE",
    message: `In the format of format_string, ${quoted(piece)} ${why}.`,
  });
}

function unsupported(what: string): never {
  throw new UnsupportedError({
    message: `On the embedded engine, format_string does not take ${what}.`,
  });
}
