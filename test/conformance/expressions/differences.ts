const SPARE_DIGITS =
  "Before version 19, Java prints some numbers with a digit to spare. We print the shortest form.";

/**
 * Where the embedded engine is known to differ from Spark: for an expression, the reason by the
 * row's JSON. A test fails once its difference is gone.
 */
export const differences: Record<string, Record<string, string>> = {
  "longs: avg(a)": { '[["9223372036854775807"],["1"]]': SPARE_DIGITS },
  "doubles as text: CAST(a AS FLOAT)": { '["123456789.125"]': SPARE_DIGITS },
  "longs: CAST(a AS FLOAT)": {
    '["2147483648"]': SPARE_DIGITS,
    '["9007199254740993"]': SPARE_DIGITS,
  },
};
