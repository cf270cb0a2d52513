import { bind, mapList } from "../binding.js";
import type { Hasher } from "./hasher.js";

/** The whole little-endian words of `size` bytes that some hexadecimal digits spell. */
export function wordsOf(hex: string, size: number): string {
  const reversed = Array.from({ length: size }, (_, i) => `\\${size - i}`).join("");
  const swapped = `regexp_replace(${hex}, '${"(..)".repeat(size)}', '${reversed}', 'g')`;
  return mapList(
    `regexp_extract_all(${swapped}, '.{${2 * size}}')`,
    (word) => `CAST('0x' || ${word} AS UBIGINT)`,
  );
}

/** The hexadecimal digits of the bytes that fill no whole word of this size. */
export const restOf = (bytes: string, size: number): string =>
  `right(hex(${bytes}), 2 * (octet_length(${bytes}) % ${size}))`;

/** Arithmetic on a hasher's numbers, which drops the bits that overflow. */
export function arithmeticOf({ type, bits }: Pick<Hasher, "type" | "bits">): Arithmetic {
  const range = 2n ** BigInt(bits);
  const constant = (value: bigint | number): string => `CAST('${BigInt(value)}' AS ${type})`;
  const wrap = (value: string): string => `((${value}) & ${constant(range - 1n)})`;
  return {
    constant,
    plus: (a, b) => wrap(`${a} + ${b}`),
    times: (value, factor) => wrap(`${value} * ${constant(factor)}`),
    // The product is the number twice over, side by side, so the number is written only once.
    rotate: (value, by) => wrap(`(${value} * ${constant(range + 1n)}) >> ${constant(bits - by)}`),
    scramble: (value, by) => bind(value, (it) => `xor(${it}, ${it} >> ${constant(by)})`),
  };
}

interface Arithmetic {
  readonly constant: (value: bigint | number) => string;
  readonly plus: (a: string, b: string) => string;
  readonly times: (value: string, factor: bigint | number) => string;
  /** Rotates to the left. */
  readonly rotate: (value: string, by: number) => string;
  /** Mixes the high bits into those that are `by` lower. */
  readonly scramble: (value: string, by: number) => string;
}
