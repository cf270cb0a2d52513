import { DayTimeInterval, f, Session, t, YearMonthInterval } from "typedset";
import { afterEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { sessionForFile } from "../../../support/session.js";

const session = await sessionForFile({ timeZone: "America/New_York" });
const at = new Date("2024-03-09T17:00:00Z");
const date = new Date("2024-01-31");
const Row = z.object({ at: z.date(), date: t.date(), text: z.string(), n: z.number() });
const rows = session.createDataset(Row, [{ at, date, text: "10 PST", n: 2.5 }]);

const valueOf = async (make) => (await rows.select((c) => ({ x: make(c) })).collect())[0].x;
const typeOf = async (make) => (await rows.select((c) => ({ x: make(c) })).schema())[0].type.kind;
const days = (count) => DayTimeInterval.of({ days: count });

describe("arithmetic", () => {
  test("a date stays one beside months, and beside a constant of whole days", async () => {
    const month = YearMonthInterval.of({ months: 1 });
    expect(await valueOf((c) => c.date.add(month).sub(days(2)))).toEqual(new Date("2024-02-27"));
    expect(await typeOf((c) => c.date.add(DayTimeInterval.of({ hours: 24 })))).toBe("date");
    expect(await typeOf((c) => c.date.add(DayTimeInterval.of({ hours: 1 })))).toBe("timestamp");
    expect(await typeOf((c) => c.date.add(f.makeDtInterval(1)))).toBe("timestamp");
  });

  test("a plain Date at midnight in UTC is a date beside a date", async () => {
    expect(await valueOf((c) => c.date.sub(new Date("2024-01-01")))).toEqual(days(30));
    expect(await valueOf((c) => f.datediff(c.date, new Date("2024-01-01")))).toBe(30);
  });

  test("a count that is a double loses its fraction", async () => {
    expect(await valueOf((c) => f.dateAdd(c.date, c.n))).toEqual(new Date("2024-02-02"));
  });

  test.for([
    ["INTERVAL_ARITHMETIC_OVERFLOW", (c) => f.lit(days(1)).mul(c.n.mul(1e300))],
    ["INTERVAL_ARITHMETIC_OVERFLOW", () => f.lit(days(1)).div(NaN)],
    ["INTERVAL_ARITHMETIC_OVERFLOW", () => f.lit(days(1)).mul(2n ** 62n)],
    ["DATETIME_OVERFLOW", (c) => f.dateAdd(c.date, 2 ** 31 - 1)],
    ["DATETIME_OVERFLOW", (c) => f.timestampadd("year", 2 ** 31 - 1, c.at)],
    ["DATETIME_OVERFLOW", (c) => f.timestampadd("year", 1e6, c.at)],
    ["DATETIME_OVERFLOW", (c) => f.timestampSeconds(c.n.mul(1e300))],
    ["USER_RAISED_EXCEPTION", () => f.makeDtInterval(0, 0, 0, NaN)],
    ["USER_RAISED_EXCEPTION", () => f.makeTimestamp(2024, 1, 1, 0, 0, Infinity)],
  ])("%# a result that does not exist is %s", async ([errorClass, make]) => {
    await expect(valueOf(make)).rejects.toMatchObject({
      _tag: "ExecutionError",
      errorClass: expect.stringContaining(errorClass),
    });
  });
});

test("whatever takes a Date or a number takes each of their column types", async () => {
  const ofTime = [f.hour, f.lastDay, f.unixDate, f.unixMicros, f.toDate, f.toUnixTimestamp];
  const ofNumber = [f.timestampMillis, f.dateFromUnixDate, f.fromUnixtime, f.makeYmInterval];
  const columns = (c) => [
    ...["date", "timestamp", "timestampNtz"].flatMap((type) => {
      const time = c.at.cast(type);
      const more = [time.sub(c.at), time.add(days(1)), f.convertTimezone("UTC", "CET", time)];
      return [...ofTime.map((each) => each(time)), ...more];
    }),
    ...["byte", "long", "bigint", "float", "double"].flatMap((type) => {
      const n = c.n.cast(type);
      const more = [f.makeTimestamp(n, n, n, n, n, n), f.timestampadd("day", n, c.at)];
      return [...ofNumber.map((each) => each(n)), ...more, f.makeDtInterval(n, n, n, n).div(n)];
    }),
  ];
  const all = rows.select((c) => Object.fromEntries(columns(c).map((it, i) => [`x${i}`, it])));
  expect((await all.schema()).filter((field) => field.nullable)).toEqual([]);
  expect(Object.values((await all.collect())[0])).not.toContain(null);
});

describe("patterns", () => {
  test.for([
    ["YYYY-MM", "INCONSISTENT_BEHAVIOR_CROSS_VERSION", 'the letter "Y" counts by weeks'],
    ["e", "INCONSISTENT_BEHAVIOR_CROSS_VERSION", 'the letter "e" counts by weeks'],
    ["yyyy-MM-ddTHH", "INVALID_DATETIME_PATTERN", 'the letter "T" has no meaning'],
    ["ddd", "INCONSISTENT_BEHAVIOR_CROSS_VERSION", '"ddd" has no meaning. Choose from d, dd'],
    ["XXXXXX", "INVALID_DATETIME_PATTERN", '"XXXXXX" has no meaning'],
    ["'a", "INVALID_DATETIME_PATTERN", "a quote is not closed"],
    ["yyyy]", "INCONSISTENT_BEHAVIOR_CROSS_VERSION", '"]" closes no "["'],
    ["yyyy#", "INCONSISTENT_BEHAVIOR_CROSS_VERSION", '"#" is reserved'],
  ])("%s is refused before any row is read", async ([pattern, errorClass, message]) => {
    for (const make of [(c) => f.dateFormat(c.at, pattern), (c) => f.tryToDate(c.text, pattern)]) {
      await expect(typeOf(make)).rejects.toMatchObject({
        _tag: "AnalysisError",
        errorClass: expect.stringContaining(errorClass),
        message: expect.stringContaining(message),
      });
    }
  });

  test("the day of the week cannot be read", async () => {
    await expect(typeOf((c) => f.toDate(c.text, "EEE"))).rejects.toThrow("written but not read");
  });

  test("text that does not fit is shown beside the pattern", async () => {
    await expect(valueOf((c) => f.toDate(c.text, "yyyy"))).rejects.toThrow(/"10 PST".*"yyyy"/);
  });

  test("quoted text stays text", async () => {
    const text = "it1 '); -- \\ %Y \0 (.*";
    const pattern = `'${text.replaceAll("'", "''")}'yyyy`;
    expect(await valueOf((c) => f.dateFormat(c.at, pattern))).toBe(`${text}2024`);
    expect(await valueOf(() => f.toDate(f.lit(`${text}2024`), pattern))).toEqual(new Date("2024"));
  });

  test.for([
    (c) => f.dateFormat(c.at, c.text),
    (c) => f.dateFormat(c.at, "z"),
    (c) => f.tryToTimestamp(c.text, "HH z"),
    (c) => f.tryToTimestamp(c.text, "HH zzzz"),
  ])("%# what the embedded engine cannot do is refused", async (make) => {
    await expect(valueOf(make)).rejects.toMatchObject({ _tag: "UnsupportedError" });
  });
});

test("a misspelt unit or field gets the nearest one", async () => {
  await expect(typeOf((c) => f.timestampadd("days", 1, c.at))).rejects.toThrow('mean "day"?');
  await expect(typeOf((c) => f.datePart("yeer", c.at))).rejects.toThrow('mean "year"?');
});

describe("the clock", () => {
  afterEach(() => vi.useRealTimers());
  const setClock = (time) => vi.useFakeTimers({ toFake: ["Date"], now: time });

  test("every function reads the start of the query, in the session's zone", async () => {
    const now = new Date("2024-03-10T02:00:00.500Z");
    setClock(now);
    const read = rows.select(() => ({
      now: f.currentTimestamp(),
      today: f.currentDate(),
      local: f.localtimestamp(),
      seconds: f.unixTimestamp(),
    }));
    expect(await read.collect()).toEqual([
      {
        now,
        today: new Date("2024-03-09"),
        local: new Date("2024-03-09T21:00:00.500Z"),
        seconds: 1_710_036_000,
      },
    ]);
    vi.setSystemTime(0);
    expect((await read.collect())[0].seconds).toBe(0);
  });

  test("the parts of a split stay apart while it runs", async () => {
    setClock(0);
    const recent = session.range(200).filter((c) => c.id.gte(f.unixTimestamp()));
    const [one, other] = recent.randomSplit([1, 1], { seed: 1 });
    const first = await one.collect();
    vi.setSystemTime(7000);
    const ids = [...first, ...(await other.collect())].map(({ id }) => id);
    expect(ids.sort((a, b) => a - b)).toEqual([...Array(200).keys()]);
  });
});

test.for(["+05:30", "GMT-3"])("a session refuses the offset %s for a zone", async (timeZone) => {
  await expect(Session.open({ timeZone })).rejects.toThrow("cannot be the offset");
});
