import { f, Session } from "typedset";
import { VectorAssembler, Vectors } from "typedset/ml";
import { describe, expect, it } from "vitest";
import { runAction } from "../../../src/engine/runtime/promise-form.js";
import { releaseBlocks } from "../../../src/ml/input/block-memory.js";
import { packRows } from "../../../src/ml/input/pack-rows.js";
import { type Block, BLOCK_ROWS } from "../../../src/ml/numerics/block.js";
import { StageTable } from "../../../src/ml/stage/stage-table.js";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

function pack(table: unknown, columns = {}) {
  const input = StageTable.of(table, "Learner");
  return runAction(packRows(input, { featuresCol: "v", ...columns }));
}

const rowsOf = ({ rows, width, values, sparse }: Block) =>
  Array.from({ length: rows }, (_, row) => {
    if (sparse === undefined)
      return Array.from({ length: width }, (_, j) => values[j * rows + row]);
    const [from, to] = sparse.starts.subarray(row);
    return Vectors.sparse(width, sparse.indices.slice(from, to), values.slice(from, to)).toArray();
  });

const pairs = (from: Session, count: number) =>
  new VectorAssembler({ inputCols: ["id", "half"], outputCol: "v" }).transform(
    from.range(count).withColumns((c) => ({ half: c.id.div(2), down: f.lit(5).sub(c.id) })),
  );

describe("packing rows", () => {
  it("cuts them into blocks of one size, in order", async () => {
    const count = BLOCK_ROWS + 100;
    const table = pairs(session, count + 7).filter((c) => c.id.gte(7));
    const { blocks, rows } = await pack(table, { labelCol: "down", weightCol: "half" });
    const ids = Array.from({ length: count }, (_, i) => i + 7);
    expect([rows, ...blocks.map(({ first }) => first)]).toEqual([count, 0, BLOCK_ROWS]);
    expect(blocks.flatMap(rowsOf)).toEqual(ids.map((id) => [id, id / 2]));
    expect(blocks.flatMap(({ labels }) => [...labels])).toEqual(ids.map((id) => 5 - id));
    expect(blocks.flatMap(({ weights }) => [...weights!])).toEqual(ids.map((id) => id / 2));
  });

  it("uses the memory of released blocks again, and of no others", async () => {
    const count = 2 * BLOCK_ROWS + 5;
    const from = (first: number) => pairs(session, first + count).filter((c) => c.id.gte(first));
    const [kept, released] = [await pack(from(1)), await pack(from(2))];
    releaseBlocks(StageTable.of(from(0), "Learner").workers, released.blocks);
    const next = await pack(from(3));
    expect(released.blocks.some(({ values }) => values === next.blocks[0].values)).toBe(true);
    const ids = (first: number) => Float64Array.from({ length: count }, (_, i) => first + i);
    const idsIn = ({ blocks }) => Float64Array.from(blocks.flatMap(rowsOf), ([id]) => id);
    expect([idsIn(kept), idsIn(next)]).toEqual([ids(1), ids(3)]);
  });

  it("lets go of released blocks once it reads rows of another width", async () => {
    const table = pairs(session, BLOCK_ROWS);
    const { blocks } = await pack(table);
    releaseBlocks(StageTable.of(table, "Learner").workers, blocks);
    await pack(session.createDataFrame([{ v: Vectors.dense([1, 2, 3]) }]));
    expect((await pack(table)).blocks[0].values === blocks[0].values).toBe(false);
  });

  it("keeps wide vectors sparse", async () => {
    const vectors = [Vectors.sparse(500, [3, 499], [1, 2]), Vectors.sparse(500, [], [])];
    const { blocks, stored } = await pack(session.createDataFrame(vectors.map((v) => ({ v }))));
    expect(stored).toBe(2);
    expect(blocks.flatMap(rowsOf)).toEqual(vectors.map((vector) => vector.toArray()));
  });

  it.each([0, 1, 2, 3, 4])(
    "refuses an infinity in row %i, but no finite sum that overflows",
    async (at) => {
      const withValue = (value: number) =>
        new VectorAssembler({ inputCols: ["x"], outputCol: "v" }).transform(
          session.createDataFrame([0, 1, 2, 3, 4].map((i) => ({ x: i === at ? value : 1.5e308 }))),
        );
      await expect(pack(withValue(-Infinity))).rejects.toThrow("holds -Infinity at index 0");
      expect((await pack(withValue(1.5e308))).rows).toBe(5);
    },
  );

  it("keeps columns that are mostly zero sparse", async () => {
    const table = session.range(100).toDF().selectExpr("id AS a", "0 AS b", "0 AS c");
    const assembler = new VectorAssembler({ inputCols: ["b", "a", "c"], outputCol: "v" });
    const { blocks, stored } = await pack(assembler.transform(table));
    expect(stored).toBe(99);
    expect(blocks.flatMap(rowsOf)).toEqual(Array.from({ length: 100 }, (_, i) => [0, i, 0]));
  });

  it("refuses a negative weight", async () => {
    await expect(pack(pairs(session, 9), { weightCol: "down" })).rejects.toThrow(
      /Learner: column "down" holds a negative weight/,
    );
  });

  it("refuses rows that would not fit in memory, before it reads them", async () => {
    await using small = await Session.open({ memoryLimit: "100MB" });
    await expect(pack(pairs(small, 10_000_000))).rejects.toThrow(
      /Learner: the fit needs about 320 MB of memory, but the session may use 100 MB/,
    );
  });
});
