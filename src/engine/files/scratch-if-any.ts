import type { Compiled } from "../wasm/instantiate.js";
import { type Scratch, scratch } from "../wasm/scratch.js";

let isAvailable = true;

/**
 * Like `scratch`, for a reader that can do without. There is no WebAssembly under `--jitless`, nor
 * room for its memory under `ulimit -v`.
 */
export function scratchIfAny<Functions>(
  compiled: Compiled<Functions>,
  bytes: number,
): Scratch<Functions> | undefined {
  try {
    return isAvailable ? scratch(compiled, bytes) : undefined;
  } catch {
    isAvailable = false;
    return undefined;
  }
}
