/** A budget for work that is done in one piece. */
export const unlimited = () => ({ left: 1e30, most: 1e30 });
