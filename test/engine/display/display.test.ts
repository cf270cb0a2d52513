// The expected texts are what Spark 4.1 prints for the same tables.
import { t } from "typedset";
import { expect, it } from "vitest";
import { z } from "zod";
import { printed } from "../../support/printed.js";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();
const table = session.createDataFrame([
  { id: 1, text: "a\nb", x: 1.5 },
  { id: 22, text: "日本語のテキスト", x: null },
  { id: 333, text: "a text that is longer than twenty", x: 1e10 },
]);

it.each([
  [
    20,
    true,
    "+---+--------------------+------+\n| id|                text|     x|\n+---+--------------------+------+\n|  1|                a\\nb|   1.5|\n| 22|    日本語のテキスト|  NULL|\n|333|a text that is lo...|1.0E10|\n+---+--------------------+------+\n",
  ],
  [
    2,
    true,
    "+---+----------------+----+\n| id|            text|   x|\n+---+----------------+----+\n|  1|            a\\nb| 1.5|\n| 22|日本語のテキスト|NULL|\n+---+----------------+----+\nonly showing top 2 rows",
  ],
  [
    1,
    false,
    "+---+----+---+\n|id |text|x  |\n+---+----+---+\n|1  |a\\nb|1.5|\n+---+----+---+\nonly showing top 1 row",
  ],
  [
    0,
    true,
    "+---+----+---+\n| id|text|  x|\n+---+----+---+\n+---+----+---+\nonly showing top 0 rows",
  ],
  [
    3,
    3,
    "+---+------+---+\n| id|  text|  x|\n+---+------+---+\n|  1|   a\\n|1.5|\n| 22|日本語|NUL|\n|333|   a t|1.0|\n+---+------+---+\n",
  ],
])("shows %i rows with truncate %s", async (rows, truncate, expected) => {
  expect(await printed(() => table.show(rows, { truncate }))).toBe(expected);
});

it("shows a terminal's control codes as text", async () => {
  const output = await printed(() => session.createDataFrame([{ "\x1b[2J": "\x1b[31m" }]).show());
  expect(output).toContain("| \\u001b[2J|\n+----------+\n|\\u001b[31m|");
});

it("describes text and numbers, and no rows", async () => {
  expect(await printed(() => table.select("text", "x").describe().show())).toContain(
    "|  count|               3|                  2|\n|   mean|            NULL|    5.00000000075E9|\n| stddev|            NULL|7.071067810804815E9|\n|    min|            a\\nb|                1.5|\n|    max|日本語のテキスト|             1.0E10|",
  );
  expect(await printed(() => table.limit(0).describe().show())).toBe(
    "+-------+----+----+----+\n|summary|  id|text|   x|\n+-------+----+----+----+\n|  count|   0|   0|   0|\n|   mean|NULL|NULL|NULL|\n| stddev|NULL|NULL|NULL|\n|    min|NULL|NULL|NULL|\n|    max|NULL|NULL|NULL|\n+-------+----+----+----+\n",
  );
});

it("prints a nested schema", async () => {
  const Nested = z.object({
    id: z.int(),
    tags: z.array(z.string()),
    p: z.object({ x: t.decimal(3, 2), y: z.array(z.int32().nullable()) }),
    m: z.map(z.string(), z.boolean()),
    d: t.date(),
  });
  expect(await printed(() => session.createDataset(Nested, []).printSchema())).toBe(`root
 |-- id: long (nullable = false)
 |-- tags: array (nullable = false)
 |    |-- element: string (containsNull = false)
 |-- p: struct (nullable = false)
 |    |-- x: decimal(3,2) (nullable = false)
 |    |-- y: array (nullable = false)
 |    |    |-- element: integer (containsNull = true)
 |-- m: map (nullable = false)
 |    |-- key: string
 |    |-- value: boolean (valueContainsNull = false)
 |-- d: date (nullable = false)
`);
});

it("explains the plan, with steps merged and unread columns gone", async () => {
  const query = session
    .range(10)
    .withColumn("unread", (c) => c.id.div(7))
    .withColumn("next", (c) => c.id.add(1))
    .select((c) => ({ twice: c.next.mul(2) }))
    .filter((c) => c.twice.gt(4))
    .limit(3);
  expect((await printed(() => query.explain())).replace(/#\d+/g, "")).toBe(`== Plan ==
Project [twice]
+- Limit 3
   +- Filter (twice > 4)
      +- Project [((id + 1) * 2) AS twice]
         +- Range 10 [id]
`);
});
