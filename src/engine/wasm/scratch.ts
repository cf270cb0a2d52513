import { type Compiled, instantiate } from "./instantiate.js";
import { sharedMemory } from "./memory.js";

/** A module's functions, and the memory that they work in. A view's `byteOffset` is its address. */
export interface Scratch<Functions> {
  readonly functions: Functions;
  readonly buffer: SharedArrayBuffer;
}

/** A thread keeps a memory of this size for life, and a larger one only until it is collected. */
const USUAL_BYTES = 2 ** 25;

const usual = new WeakMap<object, Scratch<unknown>>();
const large = new WeakMap<object, WeakRef<Scratch<unknown>>>();

/**
 * This thread's memory for a module, of at least so many bytes, through which a kernel copies its
 * data. It holds whatever its last user left, and belongs to the caller until the next call.
 */
export function scratch<Functions>(
  compiled: Compiled<Functions>,
  bytes: number,
): Scratch<Functions> {
  const isLarge = bytes > USUAL_BYTES;
  const known = isLarge ? large.get(compiled)?.deref() : usual.get(compiled);
  if (known !== undefined && known.buffer.byteLength >= bytes) return known as Scratch<Functions>;
  const memory = sharedMemory(Math.max(bytes, USUAL_BYTES));
  const made = { functions: instantiate(compiled, memory), buffer: memory.buffer };
  if (isLarge) large.set(compiled, new WeakRef(made));
  else usual.set(compiled, made);
  return made;
}

const CACHE_LINE_BYTES = 64;

/** The same memory as arrays of doubles of these lengths, with the functions. */
export function scratchDoubles<Functions, Name extends string>(
  compiled: Compiled<Functions>,
  lengths: Readonly<Record<Name, number>>,
): Record<Name, Float64Array> & { readonly functions: Functions } {
  let bytes = 0;
  const places = Object.entries<number>(lengths).map(([name, length]) => {
    const start = bytes;
    bytes += Math.ceil((length * 8) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return { name, start, length };
  });
  const { functions, buffer } = scratch(compiled, bytes);
  const arrays = Object.fromEntries(
    places.map(({ name, start, length }) => [name, new Float64Array(buffer, start, length)]),
  );
  return { ...(arrays as Record<Name, Float64Array>), functions };
}
