import { expectError, expectType } from "tsd";
import { type Dataset, f } from "typedset";
import { anyName, pairs, people, values } from "./tables.js";

// Subtotals: a key can be null, and a group is never empty.
expectType<Dataset<{ name: string | null; count: number }>>(people.rollup("name").count());
expectType<
  Dataset<{ name: string | null; total: number; size: number | null; up: number; level: number }>
>(
  people.cube("name").agg((c) => ({
    total: f.sum(c.age),
    size: f.length(c.name),
    up: f.grouping(c.name),
    level: f.groupingId(),
  })),
);
expectType<Dataset<{ total: number | null }>>(pairs.groupBy().agg((c) => ({ total: f.sum(c.a) })));
expectError(values.rollup("scores"));
expectError(people.cube("name", "name"));
expectError(people.rollup("name").agg((c) => ({ x: c.age })));
expectError(people.rollup("name").agg((c) => ({ x: f.grouping(c.age) })));
expectError(people.rollup("age").agg((c) => ({ x: f.grouping(c.age.add(1)) })));
expectError(people.rollup("age").agg((c) => ({ x: f.sum(f.grouping(c.age)) })));
expectError(people.groupBy("name").agg((c) => ({ x: f.grouping(c.name) })));
expectError(people.groupBy("name").agg(() => ({ x: f.groupingId() })));
expectError(people.withColumn("x", () => f.groupingId()));

// pivot
const byName = people.groupBy("name");
expectType<Dataset<{ name: string; admin: number | null; guest: number | null }>>(
  byName.pivot("role", ["admin", "guest"]).count(),
);
expectType<Dataset<{ name: string; Oslo: number | null; null: number | null }>>(
  byName.pivot("city", ["Oslo", null]).agg((c) => ({ top: f.max(c.age) })),
);
expectType<Dataset<{ name: string; "30_n": number | null; "30_town": string | null }>>(
  byName.pivot("age", [30]).agg((c) => ({ n: f.count(), town: f.first(c.city) })),
);
expectType<Dataset<{ n: number; true: number | null }>>(
  values.groupBy("n").pivot("flag", [true]).count(),
);
declare const someNames: string[];
expectError(byName.pivot("rule", ["admin"]));
expectError(byName.pivot("role", ["owner"]));
expectError(byName.pivot("role", [null]));
expectError(byName.pivot("age", ["30"]));
expectError(byName.pivot("city", []));
expectError(byName.pivot("city", someNames));
expectError(byName.pivot("city", [anyName]));
expectError(byName.pivot("city", ["Oslo", "Oslo"]));
expectError(byName.pivot("city", ["null", null]));
expectError(values.groupBy("n").pivot("at", [new Date()]));
expectError(byName.pivot("city", ["name"]).count());
expectError(byName.pivot("city", ["name"]).agg(() => ({ n: f.count() })));
expectError(byName.pivot("city", ["a", "a_b"]).agg(() => ({ b_c: f.count(), c: f.count() })));
expectError(byName.pivot("city", ["Oslo"]).agg((c) => ({ x: c.age })));
expectError(byName.pivot("city", ["Oslo"]).agg(() => ({ x: f.sum(f.count()).over() })));

// unpivot
declare const sales: Dataset<{ shop: string; spring: number; autumn: number | null }>;
declare const flag: boolean;
expectType<Dataset<{ shop: string; variable: "spring" | "autumn"; value: number | null }>>(
  sales.unpivot({ ids: ["shop"] }),
);
expectType<Dataset<{ season: "spring"; sold: number }>>(
  sales.unpivot({
    ids: [],
    values: ["spring"],
    variableColumnName: "season",
    valueColumnName: "sold",
  }),
);
expectError(sales.unpivot({ ids: [] }));
expectError(sales.unpivot({ ids: ["shap"] }));
expectError(sales.unpivot({ ids: someNames }));
expectError(sales.unpivot({ ids: ["shop"], values: [] }));
expectError(sales.unpivot({ ids: ["shop"], values: ["winter"] }));
expectError(sales.unpivot({ ids: ["shop"], values: flag ? ["spring"] : undefined }));
expectError(sales.unpivot({ ids: ["shop", "spring", "autumn"] }));
expectError(sales.unpivot({ ids: ["shop"], valueColumnName: "shop" }));
expectError(sales.unpivot({ ids: ["shop"], valueColumnName: "variable" }));
expectError(sales.unpivot({ ids: ["shop"], valueColumnName: anyName }));
expectError(sales.unpivot({ ids: ["shop"], valueColumnName: flag ? "sold" : undefined }));
