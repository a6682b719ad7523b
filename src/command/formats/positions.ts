// Positions as JSON, to 1e-9°. An outline has dozens of numbers, and making a string of each would take longer than
// all the rest of its row, so their digits go straight into one buffer.

import type { Position } from './outline.ts';

const DECIMALS = 9;
const LONGEST = '[-180.000000000,-90.000000000],'.length;
const [ZERO, MINUS, POINT, COMMA, OPEN, CLOSE] = Buffer.from('0-.,[]');

let bytes = Buffer.alloc(0);

/** Each of these writes at an offset, and gives the offset after what it wrote. */
function writeDigits(whole: number, count: number, offset: number): number {
  for (let place = count - 1, rest = whole | 0; place >= 0; place--, rest = (rest / 10) | 0)
    bytes[offset + place] = ZERO + (rest % 10);
  return offset + count;
}

function writeDegrees(value: number, offset: number): number {
  const scaled = Math.round(Math.abs(value) * 10 ** DECIMALS);
  const whole = Math.floor(scaled / 10 ** DECIMALS);
  let end = offset;
  if (value < 0 && scaled > 0) bytes[end++] = MINUS;
  end = writeDigits(whole, whole < 10 ? 1 : whole < 100 ? 2 : 3, end);
  bytes[end++] = POINT;
  return writeDigits(scaled - whole * 10 ** DECIMALS, DECIMALS, end);
}

/** Such as `[10.000000000,45.000000000],[…]`. */
export function positionsText(positions: Position[]): string {
  if (bytes.length < LONGEST * positions.length) bytes = Buffer.alloc(LONGEST * positions.length);
  let end = 0;
  for (const position of positions) {
    if (end > 0) bytes[end++] = COMMA;
    bytes[end++] = OPEN;
    end = writeDegrees(position[0], end);
    bytes[end++] = COMMA;
    end = writeDegrees(position[1], end);
    bytes[end++] = CLOSE;
  }
  return bytes.toString('latin1', 0, end);
}
