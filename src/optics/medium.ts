// A layer of haze over a plane or around a sphere. Its density is (1 − u)³, where u is quadratic
// in position, 0 at the ground and 1 at the top. Along a ray that is a polynomial, so optical depth
// is exact with no marching. Twin of shaders/optics/medium.wesl.

import { addScaled, clamp, dot, multiply, subtract, type Vec3 } from './vector.ts';

interface Medium {
  center: Vec3;
  /** The ground's radius; 0 for a plane. */
  radius: number;
  /** The axes that count towards height: all for a sphere, y alone for a plane. */
  axes: Vec3;
  top: number;
}

/** The stretch of a ray within the layer. Along it, 1 − u = peak − bend (t − densest)². */
interface Crossing {
  start: number;
  end: number;
  densest: number;
  peak: number;
  bend: number;
}

export function crossing(medium: Medium, origin: Vec3, direction: Vec3, range: number): Crossing {
  const offset = multiply(subtract(origin, medium.center), medium.axes);
  const heading = multiply(direction, medium.axes);
  // A level ray never leaves a level layer: tilt it by less than the shader's rounding would.
  if (dot(heading, heading) < 1e-14) heading[1] = 1e-7;
  const speed2 = dot(heading, heading);
  const densest = -dot(offset, heading) / speed2;
  const closest = addScaled(offset, heading, densest);
  const outer = medium.radius + medium.top;
  const depth = medium.top * (medium.radius + outer);
  const room = Math.max(outer * outer - dot(closest, closest), 0);
  const halfChord = Math.sqrt(room / speed2);
  const start = clamp(densest - halfChord, 0, range);
  return { start, end: clamp(densest + halfChord, start, range), densest, peak: room / depth, bend: speed2 / depth };
}

export const density = ({ peak, bend, densest }: Crossing, t: number): number =>
  clamp(peak - bend * (t - densest) ** 2, 0, 1) ** 3;

/** The integral of density up to `range`. Four Gauss–Legendre nodes are exact for degree 6. */
export function column(through: Crossing, range: number): number {
  const halfSpan = 0.5 * (clamp(range, through.start, through.end) - through.start);
  const nodes = [-0.8611363116, -0.3399810436, 0.3399810436, 0.8611363116];
  const weights = [0.3478548451, 0.6521451549, 0.6521451549, 0.3478548451];
  const at = (node: number): number => density(through, through.start + halfSpan * (1 + node));
  return halfSpan * nodes.reduce((sum, node, index) => sum + weights[index] * at(node), 0);
}

/** Henyey and Greenstein's phase function, per steradian. The angle is the one that light turns by. */
export const phase = (cosTurn: number, g: number): number =>
  (1 - g * g) / (4 * Math.PI * (1 + g * g - 2 * g * cosTurn) ** 1.5);

/** The cosine of a turn, distributed as the phase function is when `u` is even in [0, 1). */
export function turn(u: number, g: number): number {
  const x = 2 * u - 1;
  // The usual inverse, multiplied out so that it does not divide by g.
  return (x + 0.5 * g * (3 + x * x + g * (2 * x + g * (x * x - 1)))) / (1 + g * x) ** 2;
}
