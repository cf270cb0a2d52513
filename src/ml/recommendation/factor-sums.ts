import { compiled, type Functions } from "../../engine/wasm/built/factors.js";
import { scratchDoubles } from "../../engine/wasm/scratch.js";

/** How many rows may wait to be added. At a power of two, columns would compete for the cache. */
const PANEL_ROWS = 136;
/** Up to this many factors are copied to WebAssembly's memory whole, and more a row at a time. */
const MOST_COPIED = 2 ** 22;
const FLOAT_BYTES = 4;
const DOUBLE_BYTES = 8;

/** Sums over rows of factors. They lie in a thread's one memory, so only its latest may be used. */
export class FactorSums {
  /** Row after row. Only the elements up to the diagonal are used. */
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly #functions: Functions;
  readonly #panel: Float64Array;
  readonly #isWhole: boolean;
  readonly #copied: Float32Array;
  /** Of the rows that wait. */
  readonly #offsets: Int32Array;
  readonly #weights: Float64Array;
  readonly #targets: Float64Array;
  #count = 0;

  constructor(
    private readonly factors: Float32Array,
    private readonly rank: number,
  ) {
    this.#isWhole = factors.length <= MOST_COPIED;
    const floats = this.#isWhole ? factors.length : PANEL_ROWS * rank;
    const { copied, offsets, ...space } = scratchDoubles(compiled, {
      a: rank * rank,
      b: rank,
      panel: (rank + 1) * PANEL_ROWS,
      copied: Math.ceil(floats / 2),
      offsets: PANEL_ROWS / 2,
      weights: PANEL_ROWS,
      targets: PANEL_ROWS,
    });
    this.a = space.a.fill(0);
    this.b = space.b.fill(0);
    this.#functions = space.functions;
    this.#panel = space.panel;
    this.#copied = new Float32Array(copied.buffer, copied.byteOffset, floats);
    this.#offsets = new Int32Array(offsets.buffer, offsets.byteOffset, PANEL_ROWS);
    this.#weights = space.weights;
    this.#targets = space.targets;
    if (this.#isWhole) this.#copied.set(factors);
  }

  /** For the row `y` at an index, adds `weight y y'` to `a` and `target y` to `b`. */
  add(index: number, weight: number, target: number): void {
    const slot = this.#count;
    this.#offsets[slot] =
      (this.#isWhole ? index : this.#copy(index, slot)) * this.rank * FLOAT_BYTES;
    this.#weights[slot] = weight;
    this.#targets[slot] = target;
    if (++this.#count === PANEL_ROWS) this.flush();
  }

  #copy(index: number, slot: number): number {
    const { factors, rank } = this;
    for (let j = 0; j < rank; j++) this.#copied[slot * rank + j] = factors[index * rank + j] ?? 0;
    return slot;
  }

  /** Brings `a` and `b` up to date. */
  flush(): void {
    // The kernels take rows in pairs.
    if (this.#count % 2 === 1) {
      const slot = this.#count++;
      this.#offsets[slot] = this.#weights[slot] = this.#targets[slot] = 0;
    }
    const panel = this.#panel.byteOffset;
    const size = this.#count * DOUBLE_BYTES;
    const stride = PANEL_ROWS * DOUBLE_BYTES;
    this.#functions.loadPanel(
      panel,
      this.rank,
      size,
      stride,
      this.#copied.byteOffset,
      this.#offsets.byteOffset,
      this.#weights.byteOffset,
      this.#targets.byteOffset,
      this.b.byteOffset,
    );
    this.#functions.addProducts(this.a.byteOffset, panel, this.rank, size, stride);
    this.#count = 0;
  }
}
