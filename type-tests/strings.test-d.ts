import { expectError, expectType } from "tsd";
import { type Column, type Columns, type Dataset, f, type UntypedColumn } from "typedset";
import { people, type Person, type Values } from "./tables.js";

declare const c: Columns<Values & Person & { bytes: Uint8Array; counts: (number | null)[] }>;

// Methods
expectType<Column<boolean>>(c.name.like("A%").and(c.role.rlike("^a")));
expectType<Column<boolean | null>>(c.city.startsWith("B"));
expectType<Column<boolean | null>>(c.name.endsWith(c.city));
expectType<UntypedColumn>(c.name.contains(f.col("part")));
expectError(c.age.like("1%"));
expectError(c.price.startsWith("1"));
expectError(c.name.contains(1));
expectError(c.name.rlike(/a/));
expectError(c.name.like(null));

// Nulls follow the arguments, and an enum widens
expectType<Column<string>>(f.upper(c.role));
expectType<Column<string | null>>(f.trim(c.name, c.city));
expectType<Column<string>>(f.replace(c.name, "a", f.lit("b")));
expectType<Column<number | null>>(f.locate("a", c.city, 2));
expectType<Column<string>>(f.concatWs("-", c.city, c.tags));
expectType<Column<string | null>>(f.concatWs(c.city, c.name));
expectType<Column<string>>(f.mask(c.name, null, "*"));
expectType<Column<string>>(f.formatString("%s %d", c.city, c.big));
expectType<Column<string | null>>(f.formatNumber(c.price, 2));
expectError(f.upper(c.age));
expectError(f.upper(c.price));
expectError(f.concatWs("-", c.counts));
expectError(f.formatString("%s", c.at));
expectError(f.repeat(c.name, c.name));

// Strings, bytes and arrays each stay what they are
expectType<Column<string>>(f.substring(c.role, 1, 2));
expectType<Column<string | null>>(f.substring(c.name, c.maybe));
expectType<Column<Uint8Array>>(f.left(c.bytes, 1));
expectType<Column<string | null>>(f.concat(c.name, f.lit(" "), c.city));
expectType<Column<Uint8Array>>(f.concat(c.bytes, c.bytes));
expectType<Column<string[] | null>>(f.concat(c.tags, f.split(c.name, " ")));
expectType<Column<(number | null)[]>>(f.reverse(c.counts));
expectType<Column<string>>(f.reverse(c.role));
expectType<Column<string>>(f.lpad(c.name, 5));
expectType<Column<string>>(f.lpad(c.name, 5, "0"));
expectType<Column<string | null>>(f.rpad(c.name, 5, c.city));
expectType<Column<Uint8Array>>(f.rpad(c.bytes, 5, new Uint8Array(1)));
expectType<Column<string | null>>(f.elt(c.n, c.name, c.city));
expectType<Column<Uint8Array>>(f.overlay(c.bytes, c.bytes, 1));
expectError(f.concat(c.name, c.age));
expectError(f.concat(c.name, c.bytes));
expectError(f.concat(c.tags, c.name));
expectError(f.concat(c.tags, c.counts));
expectError(f.lpad(c.bytes, 5, "0"));
expectError(f.overlay(c.name, c.bytes, 1));
expectError(f.reverse(c.scores));

// A plain string names a column where it does in PySpark
expectType<UntypedColumn>(f.concat(c.name, "city"));
expectType<UntypedColumn>(f.substring("name", 1, 2));
expectType<UntypedColumn>(f.lpad("name", 5, "0"));
expectError(people.withColumn("x", (c) => f.concat(c.name, " ")));

// Regular expressions, encodings and hashes
expectType<Column<string>>(f.regexpReplace(c.name, "(a)", "$1"));
expectType<Column<string[] | null>>(f.regexpExtractAll(c.city, f.lit("a"), 0));
expectType<Column<string | null>>(f.regexpSubstr(c.name, "a"));
expectType<Column<Uint8Array | null>>(f.unhex(c.name));
expectType<Column<string>>(f.decode(f.encode(c.name, "utf-8"), "UTF-8"));
expectType<Column<string | null>>(f.sha2(c.city, 256));
expectType<Column<number>>(f.hash(c.city, c.tags, c.at));
expectType<Column<bigint>>(f.xxhash64(c.maybe));
expectError(f.encode(c.name, "utf8"));
expectError(f.sha2(c.name, 128));
expectError(f.md5(c.age));
expectError(f.hash(c.scores));
expectError(f.hash());

export const initials = <T extends { name: string }>(table: Dataset<T>) =>
  table.filter((c) => f.concat(f.substring(c.name, 1, 1), c.name).like("A%"));
