import { expectError, expectType } from "tsd";
import {
  type Column,
  type Columns,
  type Dataset,
  type DayTimeInterval,
  f,
  t,
  type UntypedColumn,
} from "typedset";
import { z } from "zod";

type Shop = {
  id: number;
  big: bigint;
  text: string;
  day: Date;
  prices: number[];
  gaps: (number | null)[];
  tags: ("new" | "sale")[] | null;
  grid: number[][];
  address: { city: string; zip: number | null };
  owner: { name: string } | null;
  lines: { sku: string; count: number }[];
  stock: Map<string, number>;
};
declare const shops: Dataset<Shop>;
declare const c: Columns<Shop>;
declare const week: DayTimeInterval;
declare function valueOf<V>(column: { readonly "~value": V }): V;

// Access.
expectType<string>(valueOf(c.address.getField("city")));
expectType<number | null>(valueOf(c.address.getField("zip")));
expectType<string | null>(valueOf(c.owner.getField("name")));
expectType<string[]>(valueOf(c.lines.getField("sku")));
expectType<number>(valueOf(c.lines.getItem(0).getField("count")));
expectType<"new" | "sale" | null>(valueOf(c.tags.getItem(c.id)));
expectType<number | null>(valueOf(c.stock.getItem("nails")));
expectType<number>(valueOf(f.elementAt(c.prices, -1)));
expectType<number | null>(valueOf(f.elementAt(c.stock, c.text)));
expectType<number | null>(valueOf(f.tryElementAt(c.prices, 9)));
expectType<number | null>(valueOf(f.get(c.prices, 9)));
expectType<number | null>(valueOf(f.size(c.tags)));
expectError(c.address.getField("cty"));
expectError(c.address.getField("city" as string));
expectError(c.day.getField("getTime"));
expectError(c.stock.getField("size"));
expectError(c.address.getItem("city"));
expectError(c.prices.getItem("0"));
expectError(c.stock.getItem(1));
expectError(f.size(c.text));

// Construction.
expectType<number[]>(valueOf(f.array(c.id, 1)));
expectType<(number | null)[]>(valueOf(f.array(c.id, c.address.getField("zip"))));
expectType<{ n: number; on: Date; one: number }>(valueOf(f.struct({ n: c.id, on: c.day, one: 1 })));
expectType<Map<string, number | null>>(
  valueOf(
    f.map([
      ["a", c.id],
      [c.text, null],
    ]),
  ),
);
expectType<{ p: number | null; g: number[] | null }[]>(
  valueOf(f.arraysZip({ p: c.prices, g: c.grid })),
);
expectError(f.array(c.id, c.text));
expectError(f.array(c.id, c.big));
expectError(f.struct({}));
expectError(
  f.map([
    ["a", 1],
    [2, 1],
  ]),
);
expectError(f.map([[c.stock, 1]]));
expectError(f.map([[null, 1]]));

// Arrays.
expectType<boolean>(valueOf(f.arrayContains(c.prices, 1)));
expectType<boolean | null>(valueOf(f.arrayContains(c.gaps, c.id)));
expectType<number[]>(valueOf(f.arrayCompact(c.gaps)));
expectType<number[]>(valueOf(f.arrayIntersect(c.gaps, c.prices)));
expectType<(number | null)[]>(valueOf(f.arrayUnion(c.prices, c.gaps)));
expectType<(number | null)[]>(valueOf(f.arrayAppend(c.prices, null)));
expectType<string[] | null>(valueOf(f.arrayAppend(c.tags, "old")));
expectType<(number | null)[]>(valueOf(f.arrayInsert(c.prices, 9, 1)));
expectType<number | null>(valueOf(f.arrayMax(c.prices)));
expectType<string>(valueOf(f.arrayJoin(c.gaps, ",")));
expectType<string>(valueOf(f.arrayJoin(c.gaps, ",", "?")));
expectType<number[]>(valueOf(f.flatten(c.grid)));
expectType<number[]>(valueOf(f.sequence(1, c.id)));
expectType<Date[]>(valueOf(f.sequence(c.day, c.day, week)));
expectError(f.arrayContains(c.tags, "sael"));
expectError(f.arrayContains(c.prices, "1"));
expectError(f.arrayContains(c.prices, null));
expectError(f.arrayAppend(c.prices, c.big));
expectError(f.arrayUnion(c.prices, c.tags));
expectError(f.arrayJoin(c.grid, ","));
expectError(f.flatten(c.prices));
expectError(f.sortArray(f.array(c.stock)));
expectError(f.sequence(c.day, c.day, 1));
expectError(f.sequence(1, c.big));

// Maps.
expectType<string[]>(valueOf(f.mapKeys(c.stock)));
expectType<Map<string, number>>(valueOf(f.mapFromEntries(f.mapEntries(c.stock))));
expectType<Map<number, number | null>>(valueOf(f.mapFromArrays(c.gaps, c.gaps)));
expectType<Map<string, number>>(valueOf(f.mapConcat(c.stock, c.stock)));
expectType<Map<string, string | null>>(valueOf(f.strToMap(c.text)));
expectError(f.mapConcat(c.stock, f.strToMap(c.text)));
expectError(f.mapFromEntries(c.lines));
expectError(f.mapContainsKey(c.stock, 1));

// Generators.
expectType<
  Dataset<{
    price: number;
    entry: { key: string; value: number };
    tag: { pos: number | null; col: "new" | "sale" | null };
    line: { sku: string; count: number };
    cell: { col0: string; col1: number | null };
    keys: { c0: string | null; c1: string | null };
    key: string | null;
  }>
>(
  shops.select((c) => ({
    price: f.explode(c.prices),
    entry: f.explode(c.stock),
    tag: f.posexplodeOuter(c.tags),
    line: f.inline(c.lines),
    cell: f.stack(2, c.text, c.id, c.text),
    keys: f.jsonTuple(c.text, "a", "b"),
    key: f.jsonTuple(c.text, "a"),
  })),
);
expectError(f.stack(2, c.text, c.id));
expectError(f.inline(c.prices));
expectError(f.size(f.explode(c.grid)));

// Callbacks.
expectType<number[]>(valueOf(f.transform(c.prices, (x, i) => x.mul(i).add(c.id))));
expectType<(number | null)[]>(valueOf(f.transform(c.gaps, (x) => x.add(1))));
expectType<number[][]>(valueOf(f.transform(c.grid, (row) => f.filter(row, (x) => x.gt(0)))));
expectType<boolean | null>(valueOf(f.exists(c.gaps, (x) => x.gt(0))));
expectType<boolean>(valueOf(f.forall(c.gaps, (x) => x.isNull())));
expectType<number>(valueOf(f.aggregate(c.prices, 0, (sum, x) => sum.add(x))));
expectType<number | null>(valueOf(f.aggregate(c.gaps, 0, (sum, x) => sum.add(x))));
expectType<boolean>(
  valueOf(
    f.reduce(
      c.gaps,
      0,
      (sum, x) => sum.add(x),
      (sum) => sum.isNull(),
    ),
  ),
);
expectType<(number | null)[]>(valueOf(f.zipWith(c.prices, c.prices, (a, b) => a.add(b))));
expectType<number[]>(valueOf(f.arraySort(c.prices, (a, b) => b.sub(a))));
expectType<number[]>(valueOf(f.arraySort(c.prices)));
expectType<Map<string, boolean>>(valueOf(f.transformValues(c.stock, (_, n) => n.gt(0))));
expectType<Map<number, number>>(valueOf(f.transformKeys(c.stock, (key) => f.length(key))));
expectType<Map<string, number | null>>(
  valueOf(f.mapZipWith(c.stock, c.stock, (_, a, b) => a.add(b))),
);
expectError(f.filter(c.prices, (x) => x.add(1)));
expectError(f.filter(c.prices, (x) => x === c.id));
expectError(f.transform(c.tags, (tag) => tag.add(1)));
expectError(f.aggregate(c.prices, "", (_, x) => x));
expectError(f.arraySort(f.array(c.stock)));
expectError(shops.withColumn("x", (c) => f.transform(c.prices, (x) => x.div(f.sum(c.id)))));

// JSON.
expectType<{ kind: string | null; ids: (number | null)[] | null } | null>(
  valueOf(f.fromJson(c.text, z.object({ kind: z.enum(["a", "b"]), ids: z.array(z.int()) }))),
);
expectType<string | null>(valueOf(f.getJsonObject(c.text, "$.a")));
expectType<string>(valueOf(f.toJson(c.address)));
expectError(f.fromJson(c.text, z.number()));
expectError(f.fromJson(c.text, z.map(z.number(), z.number())));
expectError(f.fromJson(c.text, z.object({ v: t.vector() })));
expectError(f.fromJson(c.text, z.object({ v: z.any() })));
expectError(f.toJson(c.day));

// A name or an untyped column makes the result untyped.
expectType<UntypedColumn>(f.transform("prices", (x) => x.add(1)));
expectType<UntypedColumn>(f.aggregate("prices", 0, (sum, x) => sum.add(x)));
expectType<UntypedColumn>(f.arrayContains("tags", "new"));
expectType<UntypedColumn>(f.elementAt(f.col("stock"), "nails"));
expectType<UntypedColumn>(f.struct({ a: "id" }));
expectType<UntypedColumn>(f.array("a", "b"));
expectType<UntypedColumn>(f.map([["a", f.col("id")]]));
expectType<UntypedColumn>(f.mapFromEntries("entries"));
expectType<UntypedColumn>(f.sequence("a", "b", 2));
expectType<UntypedColumn>(f.stack(2, "a", "b"));
expectType<UntypedColumn>(f.fromJson(c.text, "a INT"));

// Nested values go together whatever nulls and enum members they hold, and in either order.
declare const sure: Column<{ a: number; b: ("x" | null)[] }>;
declare const unsure: Column<{ a: number | null; b: "y"[] }>;
declare const otherShape: Column<{ a: string; b: string[] }>;
type Either = { a: number | null; b: ("x" | "y" | null)[] };
expectType<boolean>(valueOf(sure.eq(unsure)));
expectType<Either>(valueOf(f.coalesce(sure, unsure)));
expectType<Either>(valueOf(f.when(sure.isNull(), unsure).otherwise(sure)));
expectType<Either[]>(valueOf(f.array(sure, unsure)));
expectType<Either[]>(valueOf(f.concat(f.array(sure), f.array(unsure))));
expectError(sure.eq(otherShape));
expectError(f.coalesce(sure, otherShape));

// A fold with no last step stays typed inside another call.
declare const counts: Column<number[]>;
expectType<{ total: number }>(
  valueOf(f.struct({ total: f.aggregate(counts, 0, (sum, count) => sum.add(count)) })),
);
