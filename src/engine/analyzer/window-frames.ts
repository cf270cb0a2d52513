import type { Term } from "../plan/term.js";
import type { FrameBound, FrameOffset, WindowFrame } from "../plan/window.js";
import { wholeDigits } from "../types/coercion.js";
import {
  type DataType,
  decimalOf,
  isFloating,
  isIntegral,
  MAX_DECIMAL_PRECISION,
  types,
} from "../types/data-type.js";
import { convert } from "./convert.js";

export const offsetsOf = ({ start, end }: WindowFrame): FrameOffset[] =>
  [start, end].flatMap((bound) => (bound.side === "current" ? [] : (bound.offset ?? [])));

/**
 * Brings a range's offsets and its sort key to one type. As in Spark, an offset is cut to the
 * key's scale. The key widens, so that no offset is too large for it.
 */
export function fitRange(
  frame: WindowFrame | undefined,
  orderBy: readonly Term[],
): [frame: WindowFrame | undefined, orderBy: readonly Term[]] {
  const [key] = orderBy;
  const offsets = frame?.unit === "range" ? offsetsOf(frame) : [];
  if (frame === undefined || key === undefined || offsets.length === 0) return [frame, orderBy];
  const type = keyTypeFor(key.type, offsets);
  const fit = (bound: FrameBound): FrameBound =>
    bound.side === "current" || bound.offset === undefined
      ? bound
      : { ...bound, offset: offsetAs(type, bound.offset) };
  return [{ ...frame, start: fit(frame.start), end: fit(frame.end) }, [convert(key, type)]];
}

function keyTypeFor(key: DataType, offsets: readonly FrameOffset[]): DataType {
  if (isIntegral(key)) return types.bigint;
  if (key.kind === "decimal") {
    const digits = offsets.map(({ value }) => wholePart(value).toString().length);
    const whole = Math.max(wholeDigits(key), ...digits) + 1;
    return decimalOf(Math.min(whole + key.scale, MAX_DECIMAL_PRECISION), key.scale);
  }
  const withinDays = offsets.some(({ type }) => type.kind === "dayTimeInterval");
  return key.kind === "date" && withinDays ? types.timestampNtz : key;
}

const MOST_FORMATTED_DIGITS = 20;

function offsetAs(type: DataType, offset: FrameOffset): FrameOffset {
  const { value } = offset;
  if (isIntegral(type)) return { value: wholePart(value), type };
  if (isFloating(type)) return { value: Number(value), type };
  if (type.kind !== "decimal") return offset;
  const digits = Math.min(type.scale, MOST_FORMATTED_DIGITS);
  const format = new Intl.NumberFormat("en-US", {
    useGrouping: false,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  // Given text, it rounds the decimal digits half up, as a cast does.
  return { value: format.format(String(value) as `${number}`), type };
}

/** An offset is a number, a bigint or a decimal's digits. */
const wholePart = (value: unknown): bigint =>
  BigInt(typeof value === "number" ? Math.trunc(value) : String(value).replace(/\..*/, ""));
