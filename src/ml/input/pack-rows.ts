import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../engine/errors/errors.js";
import { call, column } from "../../engine/plan/expression.js";
import { shared } from "../../engine/workers/kernel.js";
import type { WorkerPool } from "../../engine/workers/worker-pool.js";
import { type Block, BLOCK_ROWS } from "../numerics/block.js";
import type { Features, Span } from "../numerics/features.js";
import type { StageTable } from "../stage/stage-table.js";
import { elementsOf, INDEX_BYTES, VALUE_BYTES } from "./block-elements.js";
import { dropOtherWidths } from "./block-memory.js";
import { type Accumulator, foldFeatures, type TrainingColumns } from "./fold-features.js";
import { isUnpacked } from "./training-vector.js";

/** A table's training rows, in memory and in an order that repeats. */
export interface PackedRows {
  readonly rows: number;
  readonly width: number;
  /** How many values the blocks hold, which is about the steps of one pass over them. */
  readonly stored: number;
  readonly blocks: readonly Block[];
}

/**
 * Reads all of a table for a fit that makes many passes. It first counts the rows, and refuses them
 * if they would not fit in memory together with the fit's own `workingBytes`. A fit that is done with
 * the blocks should call `releaseBlocks`.
 */
export const packRows = Effect.fnUntraced(function* (
  table: StageTable,
  columns: TrainingColumns,
  workingBytes: (rows: number, width: number, stored: number) => number = () => 0,
): Effect.fn.Return<PackedRows, TypedsetError> {
  const { rows, width, stored, bytes } = yield* measure(table, columns.featuresCol);
  yield* table.requireMemory(bytes + rows * 2 * VALUE_BYTES + workingBytes(rows, width, stored));
  dropOtherWidths(table.workers, width);
  return yield* foldFeatures(table, columns, (found) => new Packer(found, table.workers));
});

const measure = Effect.fnUntraced(function* (table: StageTable, featuresCol: string) {
  const known = yield* table.widthOf(featuresCol);
  if (isUnpacked(known)) {
    const [rows = 0] = yield* table.aggregate([call("count_rows")]);
    return { rows, width: known, stored: rows * known, bytes: rows * known * VALUE_BYTES };
  }
  const vector = column("vector");
  const [rows = 0, width = 0, stored = 0] = yield* table
    .select({ vector: table.vector(featuresCol) })
    .aggregate([
      call("count_rows"),
      call("max", call("vector_width", vector)),
      call("sum", call("vector_stored_count", vector)),
    ]);
  const bytes = Math.min(rows * width * VALUE_BYTES, stored * (VALUE_BYTES + INDEX_BYTES));
  return { rows, width, stored, bytes };
});

/** Some rows of a batch, on their way into a block. */
interface Piece extends Span {
  readonly labels: Float64Array;
  readonly weights: Float64Array | undefined;
}

class Packer implements Accumulator<PackedRows> {
  readonly #blocks: Block[] = [];
  #pieces: Piece[] = [];
  #waiting = 0;
  #packed = 0;

  constructor(
    private readonly width: number,
    private readonly workers: WorkerPool,
  ) {}

  add(features: Features, labels: Float64Array, weights?: Float64Array): void {
    for (let from = 0; from < features.rows;) {
      const to = Math.min(features.rows, from + BLOCK_ROWS - this.#waiting);
      this.#pieces.push({ features, from, to, labels, weights });
      this.#waiting += to - from;
      if (this.#waiting === BLOCK_ROWS) this.#seal();
      from = to;
    }
  }

  result(): PackedRows {
    if (this.#waiting > 0) this.#seal();
    const stored = this.#blocks.reduce((total, { values }) => total + values.length, 0);
    return { rows: this.#packed, width: this.width, stored, blocks: this.#blocks };
  }

  #seal(): void {
    const pieces = this.#pieces;
    const [labels, weights] = (["labels", "weights"] as const).map((part) =>
      joined(pieces.map((piece) => piece[part]?.subarray(piece.from, piece.to) ?? [])),
    ) as [Float64Array, Float64Array];
    const shape = { first: this.#packed, rows: this.#waiting, width: this.width };
    this.#blocks.push({
      ...shape,
      ...elementsOf(pieces, shape, this.workers),
      labels,
      weights: weights.length > 0 ? weights : undefined,
    });
    this.#packed += this.#waiting;
    [this.#pieces, this.#waiting] = [[], 0];
  }
}

function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = shared(
    Float64Array,
    parts.reduce((total, { length }) => total + length, 0),
  );
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}
