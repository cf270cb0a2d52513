import { f } from "typedset";
import type { QueryCase } from "../query-case.js";

const c = f.col;

const joins = (["inner", "left", "right", "full", "semi", "anti"] as const).flatMap(
  (how): [string, QueryCase][] => [
    [
      `${how} join by name`,
      {
        pyspark: `people.select('id', 'name').join(orders, 'id', '${how}')`,
        api: ({ people, orders }) => people.select("id", "name").join(orders, { on: "id", how }),
      },
    ],
    [
      `${how} join by a condition`,
      {
        pyspark: `people.select('name', 'age').join(orders, F.col('age') < F.col('amount') * 4, '${how}')`,
        api: ({ people, orders }) =>
          people
            .select("name", "age")
            .join(orders, { on: (l, r) => l.age!.lt(r.amount!.mul(4)), how }),
      },
    ],
  ],
);

const setOperations = Object.entries({
  union: "unionByName",
  intersect: "intersect",
  intersectAll: "intersectAll",
  except: "subtract",
  exceptAll: "exceptAll",
}).map(([verb, inPython]): [string, QueryCase] => [
  `${verb} of an integer and a long`,
  {
    pyspark: `orders.select('id').${inPython}(people.select((F.col('id').cast('long') % 3).alias('id')))`,
    api: ({ people, orders }) =>
      orders.select("id")[verb](people.select({ id: c("id").cast("long").mod(3) })),
  },
]);

export const cases: Record<string, QueryCase> = {
  ...Object.fromEntries([...joins, ...setOperations]),
  "NaN joins NaN, and the two zeros each other": {
    pyspark:
      "people.select('id', 'score').join(people.select(F.col('id').alias('other'), 'score'), 'score').drop('score')",
    api: ({ people }) =>
      people
        .select("id", "score")
        .join(people.select({ other: c("id"), score: c("score") }), { on: "score" })
        .drop("score"),
  },
  "a cross join with no rows": {
    pyspark: "orders.select('item').crossJoin(nobody)",
    api: ({ orders, nobody }) => orders.select("item").crossJoin(nobody),
  },
  "union matches by name": {
    pyspark: "people.select('id', 'age').union(people.select('age', 'id'))",
    api: ({ people }) => people.select("id", "age").union(people.select("age", "id")),
    differs: "Spark's union matches by position, which mixes columns up silently.",
  },
  distinct: {
    pyspark: "people.select('age', 'tags').distinct()",
    api: ({ people }) => people.select("age", "tags").distinct(),
  },
  dropDuplicates: {
    pyspark: "people.select('pay', (F.col('pay') + 1).alias('more')).dropDuplicates(['pay'])",
    api: ({ people }) => people.select("pay", { more: c("pay").add(1) }).dropDuplicates("pay"),
  },
  offset: {
    pyspark: "people.orderBy('id').offset(2).limit(3).offset(1).select('id')",
    api: ({ people }) => people.orderBy("id").offset(2).limit(3).offset(1).select("id"),
    ordered: true,
  },
  replace: {
    pyspark:
      "people.replace({'York': 'Hull', 'Bath': None}, subset=['city']).replace(36, 37, ['age'])",
    api: ({ people }) =>
      people.replace({
        city: [
          ["York", "Hull"],
          ["Bath", null],
        ],
        age: [[36, 37]],
      }),
  },
  repartition: {
    pyspark: "people.repartition(3, 'city')",
    api: ({ people }) => people.repartition(3, "city"),
  },
};
