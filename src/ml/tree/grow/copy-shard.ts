import type { Span } from "./shares.js";

type Numbers = Float64Array | Int32Array | Uint8Array | Uint16Array | Uint32Array;

/**
 * Copies the elements from `from` up to `to` into an array of the same kind, at `at`. Between shared
 * arrays `set` goes a word at a time, or a byte if they are not aligned, but `fill` is a `memcpy`.
 */
export function copyInto<A extends Numbers>(
  target: A,
  at: number,
  source: A,
  from: number,
  to: number,
): void {
  const bytesOf = ({ buffer, byteOffset, BYTES_PER_ELEMENT: size }: A, start: number): Buffer =>
    Buffer.from(buffer, byteOffset + start * size, (to - from) * size);
  if (from < to) bytesOf(target, at).fill(bytesOf(source, from));
}

/** Copies a shard's part of the table's array to the start of a workspace's, if there is one. */
export function copyShard<A extends Numbers>(
  own: A | undefined,
  all: A | undefined,
  { from, to }: Span,
): void {
  if (own !== undefined && all !== undefined) copyInto(own, 0, all, from, to);
}

/** Copies it back. */
export function saveShard<A extends Numbers>(
  own: A | undefined,
  all: A | undefined,
  { from, to }: Span,
): void {
  if (own !== undefined && all !== undefined) copyInto(all, from, own, 0, to - from);
}
