import { webAssembly } from "./web-assembly.js";

/** WebAssembly's memory. Sent to a worker, it is shared and not copied, as are views of its buffer. */
export interface Memory {
  readonly buffer: SharedArrayBuffer;
}

const PAGE_BYTES = 2 ** 16;

/** An address has 32 bits. */
const MOST_BYTES = 2 ** 32;

/** Zeros, of a size that stays. A page takes no RAM until it is written. A view's `byteOffset` is its address. */
export function sharedMemory(bytes: number): Memory {
  if (bytes > MOST_BYTES) {
    throw new RangeError(
      "The fit needs more than WebAssembly's 4 GiB on one thread. Fit a smaller model, or use a cluster.",
    );
  }
  const { Memory } = webAssembly();
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  try {
    return new Memory({ initial: pages, maximum: pages, shared: true });
  } catch (cause) {
    throw new RangeError(
      "WebAssembly could not reserve its memory. Lift any limit on virtual memory, such as ulimit -v.",
      { cause },
    );
  }
}
