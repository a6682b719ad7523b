// Scenes hold linear colours. Colour pickers and CSS speak sRGB.

import type { Vector } from '../optics/vector.ts';

export function toHex(color: number[]): string {
  const encode = (linear: number): number =>
    linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
  return `#${color
    .map((value) =>
      Math.round(255 * encode(Math.min(value, 1)))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

export function fromHex(hex: string): Vector {
  const channel = (start: number): number => {
    const value = Number.parseInt(hex.slice(start, start + 2), 16) / 255;
    return Number((value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4).toPrecision(4));
  };
  return [channel(1), channel(3), channel(5)];
}
