// Checks of the arguments that only the planet's entries take.

import { checkNumber } from './arguments.ts';

export function checkAngle(value: number, name: string, advice = ''): number {
  if (Math.abs(checkNumber(value, name)) <= 90) return value;
  throw new RangeError(`${name} must be from −90 to 90 degrees, but is ${value}${advice}`);
}
