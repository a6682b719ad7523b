export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The RMS of the differences, over the RMS of the expected values. */
export const relativeError = (values, expected) =>
  Math.hypot(...values.map((value, n) => value - expected[n])) / Math.hypot(...expected);

/** Throws on an empty list, so that a test cannot pass on nothing. */
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
