/** A vector of doubles, dense or sparse. Make one with `Vectors`. */
export type Vector = DenseVector | SparseVector;

/** A vector that stores every element. */
export class DenseVector {
  readonly kind = "dense";

  constructor(readonly values: Float64Array) {}

  /** The number of elements. */
  get size(): number {
    return this.values.length;
  }

  /** Every element, in a new array. */
  toArray(): number[] {
    return Array.from(this.values);
  }
}

/** A vector that stores some elements, by ascending index. The others are zero. */
export class SparseVector {
  readonly kind = "sparse";

  constructor(
    readonly size: number,
    readonly indices: Int32Array,
    readonly values: Float64Array,
  ) {}

  /** Every element, zeros included, in a new array. */
  toArray(): number[] {
    const elements = new Array<number>(this.size).fill(0);
    this.indices.forEach((index, i) => (elements[index] = this.values[i] ?? 0));
    return elements;
  }
}

export const isVector = (value: unknown): value is Vector =>
  value instanceof DenseVector || value instanceof SparseVector;

/** A vector as the fields of `vectorLayout`. */
export const storedVector = (vector: Vector): Record<string, unknown> =>
  vector.kind === "dense"
    ? { type: 1, values: vector.values }
    : { type: 0, size: vector.size, indices: vector.indices, values: vector.values };
