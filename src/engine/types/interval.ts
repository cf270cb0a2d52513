import { AnalysisError } from "../errors/errors.js";

/** A length of time: Spark's `INTERVAL DAY TO SECOND`. */
export class DayTimeInterval {
  declare private readonly brand: "DayTimeInterval";

  constructor(readonly microseconds: bigint) {
    if (typeof microseconds !== "bigint" || BigInt.asIntN(64, microseconds) !== microseconds) {
      throw new AnalysisError({ message: "An interval's microseconds must be a 64-bit bigint." });
    }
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
}
