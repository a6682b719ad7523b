/** Three numbers in any container: an array, a typed array, a gl-matrix vector. */
export type Vec3 = ArrayLike<number>;
export type Vector = [number, number, number];

export const add = (a: Vec3, b: Vec3): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const subtract = (a: Vec3, b: Vec3): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const scale = (a: Vec3, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];

export const multiply = (a: Vec3, b: Vec3): Vector => [a[0] * b[0], a[1] * b[1], a[2] * b[2]];

export const divide = (a: Vec3, b: Vec3): Vector => [a[0] / b[0], a[1] / b[1], a[2] / b[2]];

/** a + b · factor */
export const addScaled = (a: Vec3, b: Vec3, factor: number): Vector => [
  a[0] + b[0] * factor,
  a[1] + b[1] * factor,
  a[2] + b[2] * factor,
];

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vec3, b: Vec3): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Math.hypot is many times slower, and is needed only where the squares leave the range of f64. */
function norm(x: number, y: number, z: number): number {
  const squared = x * x + y * y + z * z;
  return squared > 1e-280 && squared < 1e280 ? Math.sqrt(squared) : extremeNorm(x, y, z);
}

const extremeNorm = (x: number, y: number, z: number): number =>
  x === 0 && y === 0 && z === 0 ? 0 : Math.hypot(x, y, z);

export const length = (a: Vec3): number => norm(a[0], a[1], a[2]);

export const distance = (a: Vec3, b: Vec3): number => norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** The zero vector stays zero. */
export function normalize(a: Vec3): Vector {
  const size = length(a) || 1;
  return [a[0] / size, a[1] / size, a[2] / size];
}

/** The part of `a` at right angles to a unit vector. */
export const reject = (a: Vec3, unit: Vec3): Vector => addScaled(a, unit, -dot(a, unit));

/** Some unit vector at right angles to a unit vector. */
export const perpendicular = (unit: Vec3): Vector =>
  normalize(cross(unit, Math.abs(unit[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));

/** Accurate near 0 and π too, where acos is not. */
export const angleBetween = (a: Vec3, b: Vec3): number => Math.atan2(length(cross(a, b)), dot(a, b));

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export function smoothstep(low: number, high: number, value: number): number {
  const t = clamp((value - low) / (high - low), 0, 1);
  return t * t * (3 - 2 * t);
}

export const radians = (angle: number): number => (angle * Math.PI) / 180;

export const degrees = (angle: number): number => (angle * 180) / Math.PI;
