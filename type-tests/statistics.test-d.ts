import { expectError, expectType } from "tsd";
import { type Dataset, type Decimal, f } from "typedset";
import { values } from "./tables.js";

expectType<
  Dataset<{
    flag: boolean;
    median: number;
    quartiles: number[];
    near: Date;
    top: string;
    topOfSome: string | null;
    corr: number | null;
    covar: number;
    mean: Decimal;
    bits: bigint;
    total: number | null;
    all: boolean;
    joined: string;
  }>
>(
  values.groupBy("flag").agg((c) => ({
    median: f.median(c.price),
    quartiles: f.percentile(c.n, [0.25, 0.75]),
    near: f.percentileApprox(c.at, 0.5),
    top: f.maxBy(c.text, c.n),
    topOfSome: f.maxBy(c.text, c.maybe),
    corr: f.corr(c.n, c.big),
    covar: f.covarPop(c.n, c.big),
    mean: f.regrAvgx(c.n, c.price),
    bits: f.bitOr(c.big),
    total: f.trySum(c.n),
    all: f.boolAnd(c.n.gt(0)),
    joined: f.listagg(c.text, ", "),
  })),
);

// A whole table may have no rows.
expectType<Dataset<{ median: number | null; some: number; pairs: number }>>(
  values.agg((c) => ({
    median: f.median(c.n),
    some: f.countIf(c.flag),
    pairs: f.regrCount(c.n, c.maybe),
  })),
);

expectError(values.agg((c) => ({ x: f.median(c.text) })));
expectError(values.agg((c) => ({ x: f.countIf(c.n) })));
expectError(values.agg((c) => ({ x: f.maxBy(c.n, c.scores) })));
expectError(values.agg((c) => ({ x: f.percentile(c.n, c.n) })));
expectError(values.agg((c) => ({ x: f.corr(c.n, f.sum(c.n)) })));
