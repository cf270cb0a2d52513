import { expectError, expectType } from "tsd";
import { type Dataset, type Decimal, f } from "typedset";
import { values } from "./tables.js";

// Rounding keeps the type of number, and the other functions give doubles.
expectType<
  Dataset<{
    a: number | null;
    b: bigint;
    c: Decimal;
    d: number;
    e: number | null;
    g: number;
    h: number;
  }>
>(
  values.select((c) => ({
    a: f.abs(c.maybe),
    b: f.round(c.big, -2),
    c: f.bround(c.price, 1),
    d: f.sqrt(c.price),
    e: f.log(2, c.n),
    g: f.pow(2, c.big),
    h: f.rand(1).mul(f.pi()),
  })),
);
expectError(values.select((c) => ({ x: f.sqrt(c.text) })));
expectError(values.select((c) => ({ x: f.round(c.n, c.n) })));

// With a scale, floor and ceil give decimals.
expectType<Dataset<{ a: number; b: bigint; c: Decimal | null; d: Decimal }>>(
  values.select((c) => ({
    a: f.floor(c.n),
    b: f.ceil(c.big),
    c: f.floor(c.n, 2),
    d: f.ceil(c.big, -1),
  })),
);

// Two numbers follow the rules of arithmetic.
expectType<
  Dataset<{ a: number; b: bigint | null; c: number | null; d: Decimal | null; e: number | null }>
>(
  values.select((c) => ({
    a: f.pmod(c.n, 2.5),
    b: f.tryAdd(c.big, 1),
    c: f.tryDivide(c.big, c.big),
    d: f.tryMultiply(c.price, c.price),
    e: f.pmod(c.n, c.maybe),
  })),
);
expectError(values.select((c) => ({ x: f.tryAdd(c.big, 0.5) })));
expectError(values.select((c) => ({ x: f.pmod(c.n, c.price) })));

// Bits
expectType<Dataset<{ a: number; b: bigint; c: bigint | null; d: string }>>(
  values.select((c) => ({
    a: f.bitwiseAnd(c.n, 1),
    b: f.bitwiseOr(c.n, c.big),
    c: f.shiftleft(c.big, c.maybe),
    d: f.bin(c.big),
  })),
);
expectError(values.select((c) => ({ x: f.bitwiseNot(c.price) })));

// Conditionals
expectType<
  Dataset<{
    a: number;
    b: number;
    c: number | null;
    d: string | null;
    e: number;
    g: boolean;
    h: number;
  }>
>(
  values.select((c) => ({
    a: f.greatest(c.maybe, 0),
    b: f.nvl(c.maybe, c.n),
    c: f.nvl2(c.tags, 1, c.maybe),
    d: f.nullif(c.text, f.lit("")),
    e: f.zeroifnull(c.maybe),
    g: f.equalNull(c.maybe, c.big),
    h: f.coalesce(c.maybe, f.raiseError("missing")),
  })),
);
expectError(values.select((c) => ({ x: f.greatest(c.n) })));
expectError(values.select((c) => ({ x: f.least(c.n, c.text) })));
expectError(values.select((c) => ({ x: f.least(c.scores, c.scores) })));
expectError(values.select((c) => ({ x: f.nullif(c.n, c.at) })));
expectError(values.select((c) => ({ x: f.assertTrue(c.n) })));

// Names make a result untyped, which only a DataFrame takes.
values
  .toDF()
  .select(f.pmod("n", "big"), f.tryAdd(f.col("n"), 0.5), f.floor("n", 1), f.nvl("maybe", 0));
expectError(values.select(() => ({ x: f.abs("n") })));
