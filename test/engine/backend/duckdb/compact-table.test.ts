import { f } from "typedset";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { LEAST_CODED_ROWS } from "../../../../src/engine/backend/duckdb/compact-table.js";
import { sentSql } from "../../../support/sent-sql.js";
import { sessionForFile, tuples } from "../../../support/session.js";

const session = await sessionForFile();

// In the order of their bytes, which for the last two is not that of UTF-16.
const SORTED = [null, "", "10", "9", "B", "a", "a\u00a0b", `it's "$$" -- \\ ');\n`, "\uFF5E", "😀"];
const WORDS = [3, 9, 0, 5, 1, 8, 2, 7, 4, 6].map((i) => SORTED[i]);
const EACH = LEAST_CODED_ROWS / WORDS.length;

const words = session.createDataset(
  z.object({ key: z.int(), word: z.string().nullable() }),
  WORDS.map((word, key) => ({ key, word })),
);
const rows = session
  .range(LEAST_CODED_ROWS)
  .withColumn("key", (c) => c.id.mod(WORDS.length))
  .join(words, { on: "key" })
  .orderBy("id")
  .select((c) => ({ id: c.id, word: c.word, unique: c.id.cast("string") }))
  .cache();
const first = rows.limit(WORDS.length);
rows.createOrReplaceTempView("rows");

const wordsOf = async (table) => (await table.collect()).map(({ word }) => word);
const isCoded = async (table, name) =>
  (await sentSql(() => table.filter((c) => c[name].eq("a")).count())).includes("enum_code");

test("only strings of few values in a large table are coded", async () => {
  expect(await isCoded(rows, "word")).toBe(true);
  expect(await isCoded(rows, "unique")).toBe(false);
  expect(await isCoded(words.cache(), "word")).toBe(false);
});

test("strings with a NUL are left as they are", async () => {
  const marked = rows.select((c) => ({ word: f.concat(c.word, f.lit("\0")) })).cache();
  expect(await isCoded(marked, "word")).toBe(false);
  expect(await wordsOf(marked.distinct().orderBy("word").limit(3))).toEqual([null, "\0", "10\0"]);
});

describe("a coded column", () => {
  test("gives its strings, in the rows' order", async () => {
    expect(await wordsOf(first)).toEqual(WORDS);
  });

  test("groups and sorts as its strings do", async () => {
    const groups = rows.groupBy("word").count().orderBy("word");
    expect(await groups.collect()).toEqual(SORTED.map((word) => ({ word, count: EACH })));
    expect(await wordsOf(first.orderBy((c) => c.word.desc()))).toEqual(SORTED.toReversed());
  });

  test.each(["a", "", "a\0", "a b", "a\u00a0b", "9", "1", "A", "absent"])(
    "compares with %j",
    async (text) => {
      const tests = first.select((c) => ({
        eq: c.word.eq(text),
        neq: c.word.neq(text),
        isin: c.word.isin([text, "B", "nowhere"]),
        below: c.word.lt(text),
      }));
      expect(await tuples(tests.toDF())).toEqual(
        WORDS.map((word) =>
          word === null
            ? [null, null, null, null]
            : [word === text, word !== text, word === text || word === "B", word < text],
        ),
      );
    },
  );

  test("is text to functions, windows, joins, unions and subqueries", async () => {
    const upper = first.select((c) => ({ word: f.concat(c.word, f.lit("!")) }));
    expect(await wordsOf(upper)).toEqual(WORDS.map((word) => (word === null ? null : `${word}!`)));
    const other = words.select((c) => ({ word: f.upper(c.word) }));
    const shared = first.join(other, { on: "word", how: "semi" }).orderBy("word");
    expect(await wordsOf(shared)).toEqual(["", "10", "9", "B", "\uFF5E", "😀"]);
    expect(await first.select("word").union(other).distinct().count()).toBe(13);
    const answers = await tuples(
      session.sql(`
        SELECT word, grouping(word), max(size), count(DISTINCT word), max(word)
        FROM (SELECT word, count(word) OVER (PARTITION BY word) AS size FROM rows r
              WHERE id < 20 AND word IN (SELECT word FROM rows WHERE id = 3 AND word = r.word))
        GROUP BY ROLLUP (word) ORDER BY 2`),
    );
    const listed =
      "SELECT listagg(DISTINCT word) WITHIN GROUP (ORDER BY word) FROM rows WHERE word < 'a'";
    expect(await tuples(session.sql(listed))).toEqual([["109B"]]);
    expect(answers).toEqual([
      ["a", 0, 2, 1, "a"],
      [null, 1, 2, 1, "a"],
    ]);
  });

  test("compares with a column of other codes by its strings", async () => {
    const others = rows
      .select((c) => ({ id: c.id, other: f.when(c.id.lt(5), "a").otherwise("9") }))
      .cache();
    expect(await isCoded(others, "other")).toBe(true);
    const pairs = first.join(others, { on: "id" }).orderBy("id");
    const tests = pairs.select((c) => ({ eq: c.word.eq(c.other), lt: c.word.lt(c.other) }));
    expect(await tuples(tests.toDF())).toEqual(
      WORDS.map((word, id) => {
        const other = id < 5 ? "a" : "9";
        return word === null ? [null, null] : [word === other, word < other];
      }),
    );
    expect(await wordsOf(pairs.filter((c) => c.word.eq(c.other)))).toEqual(["a"]);
  });

  test("stays coded in a cache of it, which outlives the first", async () => {
    const parent = first.cache();
    const child = parent.orderBy("word").cache();
    expect(await isCoded(child, "word")).toBe(true);
    await parent.unpersist();
    expect(await wordsOf(child)).toEqual(SORTED);
    expect(await wordsOf(child.filter((c) => c.id.lt(0)).cache())).toEqual([]);
  });
});
