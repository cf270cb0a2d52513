import { webAssembly } from "./web-assembly.js";

/** WebAssembly's memory. Sent to a worker, it is shared and not copied, as are views of its buffer. */
export interface Memory {
  readonly buffer: SharedArrayBuffer;
}

const PAGE_BYTES = 2 ** 16;

/** Zeros, of a size that stays. A page takes no RAM until it is written. A view's `byteOffset` is its address. */
export function sharedMemory(bytes: number): Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  return new (webAssembly().Memory)({ initial: pages, maximum: pages, shared: true });
}
