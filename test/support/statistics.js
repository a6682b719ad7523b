export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** Throws on an empty list, so that a test cannot pass on nothing. */
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
