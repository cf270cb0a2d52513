import { Buffer } from "node:buffer";

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

const made = new WeakSet<ArrayBufferLike>();
let spare: ArrayBuffer | undefined;

/**
 * Offers a slab's memory, which nothing will read again, to the next of its size. V8 answers a
 * stream of new buffers with one full collection after another.
 */
export function recycle(memory: ArrayBufferLike): void {
  if (made.has(memory)) spare = memory as ArrayBuffer;
}

/** One piece of memory for several buffers. Allocating and clearing each costs more than filling it. */
export class Slab {
  readonly #memory: ArrayBuffer;
  #used = 0;

  /** Makes room for copies of these sizes, all of which must then be made. */
  constructor(sizes: readonly number[]) {
    const bytes = sizes.reduce((sum, size) => sum + aligned(size), 0);
    this.#memory = spare?.byteLength === bytes ? spare : Buffer.allocUnsafeSlow(bytes).buffer;
    spare = undefined;
    made.add(this.#memory);
  }

  copy(source: Uint8Array): Uint8Array {
    const { length } = source;
    const target = new Uint8Array(this.#memory, this.#used, length);
    target.set(source);
    const padding = aligned(length) - length;
    if (padding > 0) new Uint8Array(this.#memory, this.#used + length, padding).fill(0);
    this.#used += length + padding;
    return target;
  }
}
