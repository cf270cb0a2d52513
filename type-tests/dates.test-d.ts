import { expectError, expectType } from "tsd";
import {
  type Column,
  type Columns,
  type Dataset,
  DayTimeInterval,
  type Decimal,
  f,
  type UntypedColumn,
  YearMonthInterval,
} from "typedset";
import type { Values } from "./tables.js";

type Times = { until: Date | null; span: DayTimeInterval; term: YearMonthInterval | null };
declare const c: Columns<Values & Times>;
declare const times: Dataset<Values & Times>;
const day = DayTimeInterval.of({ days: 1 });
const year = YearMonthInterval.of({ years: 1 });

expectError(DayTimeInterval.of({ months: 1 }));
expectError(YearMonthInterval.of({ days: 1 }));

// Arithmetic
expectType<Column<Date>>(c.at.add(day).sub(year).add(c.span));
expectType<Column<Date | null>>(c.at.sub(c.term));
expectType<Column<Date>>(c.span.add(c.at));
expectType<Column<DayTimeInterval>>(c.at.sub(new Date()));
expectType<Column<DayTimeInterval | null>>(c.until.sub(c.at));
expectType<Column<DayTimeInterval>>(c.span.add(day).sub(c.span).mul(1.5).div(c.price).neg());
expectType<Column<YearMonthInterval | null>>(f.abs(c.term.add(year).mul(c.big)));
expectType<UntypedColumn>(c.at.add(f.col("span")));
expectType<Dataset<{ total: DayTimeInterval; mean: YearMonthInterval | null }>>(
  times
    .groupBy("flag")
    .agg((g) => ({ total: f.sum(g.span), mean: f.avg(g.term) }))
    .drop("flag"),
);
expectError(c.at.add(1));
expectError(c.at.add(c.at));
expectError(c.at.mul(2));
expectError(c.at.neg());
expectError(c.n.add(day));
expectError(c.span.add(year));
expectError(c.span.sub(c.at));
expectError(c.span.div(c.span));
expectError(c.span.mod(2));
expectError(f.sum(c.at));

const due = <T extends { at: Date }>(table: Dataset<T>) =>
  table.withColumn("due", (row) => row.at.add(day)).select("due");
expectType<Dataset<{ due: Date }>>(due(times));

// Fields
expectType<Column<number>>(f.year(c.at));
expectType<Column<string | null>>(f.dayname(c.until));
expectType<UntypedColumn>(f.month("at"));
expectType<Column<number>>(f.datePart("quarter", c.at));
expectType<Column<Decimal>>(f.datePart("second", c.span));
expectType<Column<number | null>>(f.extract("YEAR", c.term));
expectError(f.year(c.text));
expectError(f.datePart("century", c.at));
expectError(f.datePart("year", c.span));
expectError(f.datePart("day", c.term));

// Steps
expectType<Column<Date>>(f.dateAdd(c.at, c.n));
expectType<Column<Date | null>>(f.addMonths(c.at, c.maybe));
expectType<Column<number>>(f.datediff(c.at, new Date()));
expectType<Column<Date>>(f.dateTrunc("hour", f.trunc(c.at, "month")));
expectType<Column<number | null>>(f.timestampdiff("day", c.at, c.until));
expectError(f.trunc(c.at, "hour"));
expectError(f.timestampadd("days", 1, c.at));
expectError(f.dateAdd(c.at, day));

// Conversions
expectType<Column<string>>(f.dateFormat(c.at, "yyyy"));
expectType<Column<Date>>(f.toDate(c.text, "yyyy"));
expectType<Column<Date | null>>(f.tryToTimestamp(c.text));
expectType<Column<Date | null>>(f.timestampSeconds(c.n));
expectType<Column<Date>>(f.makeTimestamp(c.n, 1, 1, 0, 0, c.price, "Europe/Paris"));
expectType<Column<DayTimeInterval>>(f.makeDtInterval(c.n));
expectType<Column<number, never>>(f.unixTimestamp());
expectType<Column<boolean>>(c.at.lt(f.currentDate().sub(day)));
expectError(f.dateFormat(c.at, c.text));
expectError(f.toDate(c.n));
expectError(f.fromUtcTimestamp(c.at, 2));
