import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** An element for each node. A leaf's feature is -1. */
export interface Tree {
  readonly feature: Int32Array;
  readonly threshold: Float64Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly value: Float64Array;
}

const bytesOf = (text: string): ArrayBuffer => new Uint8Array(Buffer.from(text, "base64")).buffer;

function revive(_: string, value: { $int32?: string; $float64?: string } | null): unknown {
  if (value?.$int32 !== undefined) return new Int32Array(bytesOf(value.$int32));
  return value?.$float64 === undefined ? value : new Float64Array(bytesOf(value.$float64));
}

/** A model's trees, which only its file shows as numbers. */
export async function treesOf(model: { save(path: string): Promise<void> }): Promise<Tree[]> {
  const folder = mkdtempSync(join(tmpdir(), "typedset-bench-"));
  const path = join(folder, "model.json");
  await model.save(path);
  const text = readFileSync(path, "utf8");
  rmSync(folder, { recursive: true });
  return (JSON.parse(text, revive) as { model: { learnt: { trees: Tree[] } } }).model.learnt.trees;
}
