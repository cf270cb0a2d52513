import * as Effect from "effect/Effect";
import type { TypedsetError } from "../../../engine/errors/errors.js";
import { quoted } from "../../../engine/errors/nearest-name.js";
import { shared } from "../../../engine/workers/kernel.js";
import { releaseBlocks } from "../../input/block-memory.js";
import { categoryCounts, featureNames, type FeatureSet } from "../../input/feature-set.js";
import { type PackedRows, packRows } from "../../input/pack-rows.js";
import { noWeight, requireFinite } from "../../input/refusals.js";
import type { StageTable } from "../../stage/stage-table.js";
import { requireEnoughBins } from "../check-bins.js";
import { binBlockKernel } from "./bin-block.js";
import { type BinnedRows, type Binning, binOf, binsType } from "./bins.js";
import { sampledRows, type Thresholds, thresholdsKernel } from "./find-thresholds.js";
import { shares } from "./shares.js";
import type { GrowthSettings } from "./settings.js";

export interface TrainingRows {
  readonly data: BinnedRows;
  readonly features: FeatureSet;
  readonly totalWeight: number;
  /** The memory of the dense blocks, which the session keeps for its next fit. */
  readonly keptBytes: number;
}

/** A label, a weight, and the arrays of a `Binning`. */
const [ROW_BYTES, FEATURE_BYTES] = [16, 28];

/** Reads a table and bins it. The values themselves are not kept. */
export const readBinned = Effect.fnUntraced(function* (
  table: StageTable,
  settings: GrowthSettings,
): Effect.fn.Return<TrainingRows, TypedsetError> {
  const { featuresCol, maxBins, weightCol } = settings;
  const packed = yield* packRows(
    table,
    settings,
    (rows, width, stored) =>
      rows * ROW_BYTES +
      width * FEATURE_BYTES +
      Math.min(rows * width, stored * SPARSE_COST) * binBytes(maxBins) +
      (stored / rows || 0) * sampledRows(rows, maxBins) * ROW_BYTES,
  );
  yield* requireIndexable(table, packed);
  const features = yield* table.featuresOf(featuresCol, packed.width);
  const named = (feature: number): string =>
    `feature ${quoted(featureNames(features)[feature] ?? "")} of column ${quoted(featuresCol)}`;

  const categories = categoryCounts(features);
  yield* requireEnoughBins(table, settings, features);

  const data = emptyRows(
    packed,
    binningOf(categories, yield* thresholdsOf(table, packed, settings)),
    weightCol !== undefined,
  );
  let stored = 0;
  const tasks = packed.blocks.map((block) => {
    const storedBefore = stored;
    stored += block.values.length;
    return { block, into: data, storedBefore };
  });
  const reports = yield* table.workers.map(binBlockKernel, tasks, 4 * (stored + packed.rows));
  releaseBlocks(table.workers, packed.blocks);

  const stray = reports.find((report) => report.stray !== undefined)?.stray;
  if (stray !== undefined) {
    const last = (categories[stray.feature] ?? 0) - 1;
    return yield* table.failure(
      `${named(stray.feature)} holds ${stray.value}, but its categories are the whole numbers from 0 to ${last}.`,
    );
  }
  const totalWeight = reports.reduce((sum, { weight }) => sum + weight, 0);
  if (totalWeight === 0) return yield* noWeight(table);
  const extreme = reports.reduce((greatest, report) => Math.max(greatest, report.extreme), 0);
  yield* requireFinite(table, [(4 * extreme) ** 2 * totalWeight]);
  const keptBytes = packed.blocks.reduce(
    (sum, { sparse, values }) => sum + (sparse === undefined ? values.byteLength : 0),
    0,
  );
  return { data, features, totalWeight, keptBytes };
});

function thresholdsOf(
  table: StageTable,
  { blocks, rows, stored, width }: PackedRows,
  { maxBins, seed }: GrowthSettings,
): Effect.Effect<Thresholds[], TypedsetError> {
  const searches = shares(width, table.workers.size).map((range) => ({
    ...range,
    blocks,
    maxBins,
    seed,
  }));
  const sampled = (stored / rows) * sampledRows(rows, maxBins);
  return table.workers.map(thresholdsKernel, searches, rows + width + 16 * sampled);
}

function binningOf(counts: Int32Array, found: readonly Thresholds[]): Binning {
  const width = counts.length;
  const perFeature = (): Int32Array => shared(Int32Array, width);
  const [categories, sizes, offsets, zeroBins] = [
    perFeature(),
    perFeature(),
    perFeature(),
    perFeature(),
  ];
  categories.set(counts);

  const splittable: number[] = [];
  let [feature, slots] = [0, 1];
  for (const count of found.flatMap((part) => Array.from(part.counts))) {
    const size = categories[feature] === 0 ? count + 1 : (categories[feature] ?? 0);
    sizes[feature] = size;
    if (size > 1) {
      splittable.push(feature);
      offsets[feature] = slots;
      slots += size;
    }
    feature++;
  }

  const ceilings = shared(Float64Array, slots).fill(Infinity);
  feature = 0;
  for (const part of found) {
    let start = 0;
    for (const count of part.counts) {
      if (count > 0 && categories[feature] === 0) {
        const offset = offsets[feature] ?? 0;
        ceilings.set(part.values.subarray(start, start + count), offset);
        zeroBins[feature] = binOf(ceilings, offset, count + 1, 0);
      }
      start += count;
      feature++;
    }
  }
  const list = shared(Int32Array, splittable.length);
  list.set(splittable);
  return { width, categories, sizes, offsets, zeroBins, ceilings, splittable: list };
}

/** A value of the sparse layout takes about this many times the room and time of a dense one. */
const SPARSE_COST = 5;

type Size = Omit<PackedRows, "blocks">;

const staysSparse = ({ rows, width, stored }: Size): boolean => stored * SPARSE_COST < rows * width;

/** Rows, and the values of the sparse layout, are numbered in an `Int32Array`. */
const MOST_INDICES = 2 ** 31 - 1;

/** Refuses a table whose indices would wrap round. */
export function requireIndexable(
  table: StageTable,
  size: Size,
): Effect.Effect<void, TypedsetError> {
  const [count, things] =
    staysSparse(size) && size.stored > size.rows
      ? [size.stored, "values in sparse vectors"]
      : [size.rows, "rows"];
  if (count <= MOST_INDICES) return Effect.void;
  const [has, most] = [count, MOST_INDICES].map((each) => each.toLocaleString("en"));
  return Effect.fail(
    table.failure(
      `the table has ${String(has)} ${things}, but trees grow from at most ${String(most)}. Fit on a sample, or use a cluster.`,
    ),
  );
}

const binBytes = (size: number): number => (size <= 2 ** 8 ? 1 : size <= 2 ** 16 ? 2 : 4);

function emptyRows(
  { rows, width, stored }: PackedRows,
  binning: Binning,
  isWeighted: boolean,
): BinnedRows {
  const isSparse = staysSparse({ rows, width, stored });
  const mostBins = binning.sizes.reduce((most, size) => Math.max(most, size));
  return {
    ...binning,
    rows,
    bins: shared(binsType(binBytes(mostBins)), isSparse ? stored : rows * width),
    sparse: isSparse
      ? { starts: shared(Int32Array, rows + 1), indices: shared(Int32Array, stored) }
      : undefined,
    labels: shared(Float64Array, rows),
    weights: isWeighted ? shared(Float64Array, rows) : undefined,
  };
}
