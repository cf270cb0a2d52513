import { AnalysisError, DayTimeInterval, YearMonthInterval } from "typedset";
import { expect, test } from "vitest";

test("the parts of an interval are added up, whatever their signs", () => {
  const parts = { weeks: 1, days: -6, hours: 1, minutes: 1, seconds: 1, milliseconds: 2 };
  expect(DayTimeInterval.of({ ...parts, microseconds: 3 }).microseconds).toBe(90_061_002_003n);
  expect(DayTimeInterval.of({ days: 106_751_991, microseconds: 1 }).microseconds).toBe(
    9_223_372_022_400_000_001n,
  );
  expect(DayTimeInterval.of({ hours: undefined }).microseconds).toBe(0n);
  expect(YearMonthInterval.of({ years: 2, months: -1 }).months).toBe(23);
});

test.for([
  [DayTimeInterval, { day: 1 }, 'Did you mean "days"?'],
  [DayTimeInterval, { hours: 1.5 }, "hours must be a whole number, but is 1.5. Use a smaller unit"],
  [DayTimeInterval, { seconds: NaN }, "seconds must be a whole number, but is NaN."],
  [DayTimeInterval, { days: null }, "days must be a whole number, but is null."],
  [DayTimeInterval, { days: 106_751_992 }, "more than an interval can hold"],
  [DayTimeInterval, 3, "takes an object with some of: weeks, days"],
  [YearMonthInterval, { days: 1 }, 'no option "days"'],
  [YearMonthInterval, { years: 178_956_971 }, "more than an interval can hold"],
])("%# %o is refused", ([kind, parts, message]) => {
  expect(() => kind.of(parts)).toThrow(AnalysisError);
  expect(() => kind.of(parts)).toThrow(message);
});
