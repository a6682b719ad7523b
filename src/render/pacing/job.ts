// GPU work that can be cut into pieces of any size, so that input never waits behind much of it and no
// watchdog fires. It is counted in the units of picture/cost.ts.

/** What the current piece may still spend. */
export interface Budget {
  left: number;
  /** A submit may overspend, so as not to be too small to fill the GPU, but only up to this cost. */
  most: number;
}

/** Submits work and takes its cost from the budget. It yields, before the next submit, when that is empty. */
export type Steps = Generator<void, void, void>;

export class Job {
  done = false;
  spent = 0;
  #budget: Budget = { left: 0, most: 0 };
  #steps: Steps;

  constructor(script: (budget: Budget) => Steps) {
    this.#steps = script(this.#budget);
  }

  /** Submits about this many units, and returns how many it did. */
  advance(allowance: number, most: number = allowance): number {
    Object.assign(this.#budget, { left: allowance, most });
    this.done = this.#steps.next().done === true;
    this.spent += allowance - this.#budget.left;
    return allowance - this.#budget.left;
  }
}
