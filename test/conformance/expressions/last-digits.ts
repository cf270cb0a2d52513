/** Java and C round these differently. */
const LIBRARY =
  "a?(sin|cos|tan)h?|atan2|cbrt|cot|csc|exp|expm1|hypot|ln|log(10|1p|2)?|pow|power|sec";

/** The engines add up the terms of these in different ways. */
const MOMENTS = "corr|covar_(pop|samp)|kurtosis|regr_(intercept|r2|slope|sxx|sxy|syy)|skewness";

const CALLS_INEXACT = new RegExp(`\\b(${LIBRARY}|${MOMENTS})\\(`, "i");
const DOUBLE = /(\d+\.\d+(?:E-?\d+)?)/;
const TOLERANCE = 16 * Number.EPSILON;

/** Whether two results of an inexact function differ only in the last digit of their doubles. */
export function agreesButForRounding(sql: string, actual, expected) {
  if (!CALLS_INEXACT.test(sql) || typeof actual !== "string" || typeof expected !== "string") {
    return false;
  }
  const [ours, theirs] = [actual, expected].map((text) => text.split(DOUBLE));
  const agrees = (part, i) =>
    i % 2 === 0 ? part === theirs[i] : Math.abs(part - +theirs[i]) <= TOLERANCE * +theirs[i];
  return ours.length === theirs.length && ours.every(agrees);
}
