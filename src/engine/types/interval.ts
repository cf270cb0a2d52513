import { AnalysisError } from "../errors/errors.js";
import { requireKnownOptions } from "../errors/known-options.js";

/** The microseconds in each unit that has a fixed length. */
export const MICROS_PER = {
  weeks: 604_800_000_000,
  days: 86_400_000_000,
  hours: 3_600_000_000,
  minutes: 60_000_000,
  seconds: 1_000_000,
  milliseconds: 1000,
  microseconds: 1,
} as const;

const MONTHS_PER = { years: 12, months: 1 } as const;

/** The parts of a `DayTimeInterval`: whole numbers of either sign, which are added up. */
export type DayTimeParts = { readonly [Unit in keyof typeof MICROS_PER]?: number | undefined };

/** The parts of a `YearMonthInterval`: whole numbers of either sign, which are added up. */
export type YearMonthParts = { readonly [Unit in keyof typeof MONTHS_PER]?: number | undefined };

/** A length of time: Spark's `INTERVAL DAY TO SECOND`. */
export class DayTimeInterval {
  declare private readonly brand: "DayTimeInterval";

  constructor(readonly microseconds: bigint) {
    if (typeof microseconds !== "bigint" || BigInt.asIntN(64, microseconds) !== microseconds) {
      throw new AnalysisError({ message: "An interval's microseconds must be a 64-bit bigint." });
    }
  }

  /**
   * The interval of so many days, hours and so on.
   *
   * @example
   * c.shipped.add(DayTimeInterval.of({ days: 1, hours: 12 }));
   */
  static of(parts: DayTimeParts): DayTimeInterval {
    return new DayTimeInterval(total("DayTimeInterval.of", parts, MICROS_PER, 64));
  }
}

/** A number of calendar months: Spark's `INTERVAL YEAR TO MONTH`. */
export class YearMonthInterval {
  declare private readonly brand: "YearMonthInterval";

  constructor(readonly months: number) {
    if ((months | 0) !== months) {
      throw new AnalysisError({ message: "An interval's months must be a 32-bit whole number." });
    }
  }

  /**
   * The interval of so many years and months.
   *
   * @example
   * c.signed.add(YearMonthInterval.of({ years: 1, months: 6 }));
   */
  static of(parts: YearMonthParts): YearMonthInterval {
    return new YearMonthInterval(Number(total("YearMonthInterval.of", parts, MONTHS_PER, 32)));
  }
}

function total(
  caller: string,
  parts: Readonly<Record<string, number | undefined>>,
  sizes: Readonly<Record<string, number>>,
  bits: number,
): bigint {
  if (typeof parts !== "object" || (parts as unknown) === null) {
    const units = Object.keys(sizes).join(", ");
    throw new AnalysisError({ message: `${caller} takes an object with some of: ${units}.` });
  }
  requireKnownOptions(caller, parts, Object.keys(sizes));
  let sum = 0n;
  for (const [unit, size] of Object.entries(sizes)) {
    const { [unit]: count = 0 } = parts;
    if (!Number.isSafeInteger(count)) {
      const advice = Number.isFinite(count) && size > 1 ? " Use a smaller unit for the rest." : "";
      throw new AnalysisError({
        message: `In ${caller}, ${unit} must be a whole number, but is ${count}.${advice}`,
      });
    }
    sum += BigInt(count) * BigInt(size);
  }
  if (BigInt.asIntN(bits, sum) === sum) return sum;
  throw new AnalysisError({
    errorClass: "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION",
    message: `In ${caller}, the parts add up to more than an interval can hold.`,
  });
}
