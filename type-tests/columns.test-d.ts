import { expectError, expectType } from "tsd";
import { type Column, type Columns, type Decimal, f, type UntypedColumn } from "typedset";
import type { Person, Values } from "./tables.js";

declare const c: Columns<Values & Person>;
declare const someNumber: number;

// Arithmetic
expectType<Column<number>>(c.n.add(1).sub(c.n).mul(0.5).div(someNumber).mod(2));
expectType<Column<number | null>>(c.n.add(c.maybe));
expectType<Column<number | null>>(c.maybe.mul(2));
expectType<Column<bigint>>(c.big.add(c.big).mul(2n).sub(-1));
expectType<Column<number>>(c.big.div(2).neg());
expectType<Column<number>>(f.lit(1).add(c.n).mul(f.lit(2)));
expectType<Column<Decimal>>(c.price.mul(c.price).div(3));
expectType<UntypedColumn>(c.n.add(f.col("n")));
expectError(c.text.add(1));
expectError(c.n.add("1"));
expectError(c.n.add(f.lit("1")));
expectError(c.text.neg());
expectError(c.n.add(c.text));
expectError(c.n.add(c.big));
expectError(c.n.add(1n));
expectError(c.big.add(0.5));
expectError(c.big.add(someNumber));
expectError(c.big.add(c.price));
expectError(c.price.mul(1.5));
expectError(c.price.mul(c.n));

// Comparison
expectType<Column<boolean>>(c.n.gt(c.big).and(c.price.lte(9.99)).or(c.big.eq(c.price)).not());
expectType<Column<boolean>>(c.at.lt(new Date()));
expectType<Column<boolean>>(c.role.eq("admin").and(c.role.neq(c.name)).and(c.role.gte("b")));
expectType<Column<boolean>>(c.flag.eq(true));
expectType<Column<boolean | null>>(c.n.between(1, c.maybe));
expectType<Column<boolean | null>>(c.city.isin(["Oslo", "Lima"]));
expectType<Column<boolean | null>>(c.tags.eq(c.tags));
expectType<Column<boolean>>(c.city.isNull().or(c.scores.isNotNull()));
expectType<Column<boolean>>(c.city.eqNullSafe(null));
expectError(c.city.eq(null));
expectError(c.role.eq("owner"));
expectError(c.role.isin(["admin", "owner"]));
expectError(c.n.eq("1"));
expectError(c.n.gt(c.at));
expectError(c.text.eq(c.price));
expectError(c.price.eq("1.50"));
expectError(c.n.between(1, "9"));
expectError(c.scores.eq(c.scores));
expectError(c.n.and(c.flag));
expectError(c.flag.or(c.n));
expectError(c.text.not());

// Casts
expectType<Column<number>>(c.text.cast("byte"));
expectType<Column<Date | null>>(c.city.cast("timestampNtz"));
expectType<Column<Decimal | null>>(c.text.tryCast("decimal(5,2)"));
expectType<Column<number | null, never>>(f.lit(null).cast("double"));
expectError(c.n.cast("int"));
expectError(c.n.cast("binary"));
expectError(c.flag.cast("timestamp"));
expectError(c.at.tryCast("boolean"));
expectError(c.tags.cast("double"));
expectError(c.n.cast(someNumber ? "string" : "double"));

// Functions
expectType<Column<string, never>>(f.lit("x"));
expectType<Column<boolean, never>>(f.lit(true));
expectType<Column<number | null>>(f.length(c.city));
expectType<Column<string[]>>(f.split(c.text, " "));
expectType<Column<string[] | null>>(f.split(c.text, c.city, 2));
expectType<Column<boolean>>(f.isnan(c.maybe));
expectType<UntypedColumn>(f.length("text"));
expectType<UntypedColumn>(f.split(f.col("text"), " "));
expectType<UntypedColumn>(f.explode("tags"));
expectError(f.lit(undefined));
expectError(f.length(c.n));
expectError(f.length(c.price));
expectError(f.split(c.text, 1));
expectError(f.explode(c.text));
expectError(f.explode(c.tags).isNull());
expectError(f.length(f.explode(c.tags)));

expectType<Column<number>>(f.coalesce(c.maybe, 0));
expectType<Column<number | null>>(f.coalesce(c.maybe, c.maybe));
expectType<Column<string>>(f.coalesce(c.city, f.lit("none")));
expectType<UntypedColumn>(f.coalesce(c.city, "name"));
expectError(f.coalesce(c.maybe, c.text));

expectType<Column<"low" | "mid" | "high">>(
  f.when(c.n.lt(1), "low").when(c.n.lt(2), "mid").otherwise("high"),
);
expectType<Column<number>>(f.when(c.flag, 1).otherwise(c.n));
expectType<Column<number | null>>(f.when(c.flag, null).otherwise(c.n));
expectType<Column<number | null>>(f.when(c.flag, 1).add(1));
expectType<UntypedColumn>(f.when(f.col("flag"), 1).when(c.flag, 2).otherwise(0));
expectError(f.when(c.n, 1));
expectError(f.when(c.flag, 1).otherwise("none"));
expectError(f.when(c.flag, c.text).when(c.flag, c.price));
expectError(f.when(c.flag, 1).otherwise(0).otherwise(1));
