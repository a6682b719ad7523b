// Whether a mesh is a sphere, and which. The vertices decide, since a geometry's parameters miss later transforms.

import {
  type BufferAttribute,
  type BufferGeometry,
  type InterleavedBufferAttribute,
  Matrix4,
  type Mesh,
  Sphere,
  type SphereGeometry,
  Vector3,
  Vector4,
} from 'three';

type Positions = BufferAttribute | InterleavedBufferAttribute;

/** Why a mesh is no sphere. */
export interface Flaw {
  reason: string;
  remedy: string;
  /** Does it look like a ball all the same? */
  isRound?: boolean;
}

/** How far a vertex or an axis may be off, as a share of the radius. It allows for quantised and subdivided models. */
const TOLERANCE = 0.01;
/** Up to this far off, a mesh still looks like a ball. */
const ROUND = 0.15;
/** A cube's corners lie on a sphere too. So a geometry of any other class must have this share of its area. */
const LEAST_AREA = 0.9;
/** With this share, a mesh still looks like a ball. A box with rounded edges has about 0.7. */
const ROUND_AREA = 0.8;
/** The sphere is fitted to about so many vertices, so that a large mesh of another shape is soon dismissed. */
const FITTED_VERTICES = 200;

const fits = new WeakMap<BufferGeometry, { positions: Positions; version: number; result: Sphere | Flaw }>();

const notWhole = (isRound: boolean): Flaw => ({ reason: 'is not a whole sphere', remedy: 'Make it one', isRound });

/** By least squares, on 2 c·p + k = |p|², which is linear in c and k. */
function sphereThrough(points: Vector3[]): Sphere {
  const mean = points.reduce((sum, point) => sum.add(point), new Vector3()).divideScalar(points.length);
  const [normal, right] = [new Matrix4().multiplyScalar(0), new Vector4(0, 0, 0, 0)];
  for (const point of points) {
    const offset = point.clone().sub(mean);
    const row = [2 * offset.x, 2 * offset.y, 2 * offset.z, 1];
    for (let n = 0; n < 16; n++) normal.elements[n] += row[n >> 2] * row[n & 3];
    right.addScaledVector(new Vector4(...row), offset.lengthSq());
  }
  const { x, y, z, w } = right.applyMatrix4(normal.invert());
  return new Sphere(new Vector3(x, y, z).add(mean), Math.sqrt(w + x * x + y * y + z * z));
}

/** The triangles' area, and that of the hole that they leave, as shares of the sphere's. */
function coverage({ index }: BufferGeometry, points: Vector3[], radius: number): [number, number] {
  const corner = (n: number): Vector3 => points[index ? index.getX(n) : n];
  const [sum, first, second] = [new Vector3(), new Vector3(), new Vector3()];
  let area = 0;
  for (let n = 0; n + 2 < (index?.count ?? points.length); n += 3) {
    first.subVectors(corner(n + 1), corner(n)).cross(second.subVectors(corner(n + 2), corner(n)));
    area += first.length();
    sum.add(first);
  }
  return [area / (8 * Math.PI * radius ** 2), sum.length() / (8 * Math.PI * radius ** 2)];
}

function fit(geometry: BufferGeometry, positions: Positions): Sphere | Flaw {
  const pointAt = (n: number): Vector3 => new Vector3().fromBufferAttribute(positions, n);
  const { count } = positions;
  // Steps of the golden ratio fall in step with no grid of vertices.
  const pick = (n: number): number => (count > FITTED_VERTICES ? Math.floor(((n * 0.618034) % 1) * count) : n);
  const sample = Array.from({ length: Math.min(count, FITTED_VERTICES) }, (_, n) => pointAt(pick(n)));
  const sphere = sphereThrough(sample);
  const isWithin = (share: number) => (point: Vector3) =>
    Math.abs(sphere.distanceToPoint(point)) < share * sphere.radius;
  if (count === 0 || !sample.every(isWithin(ROUND))) return notWhole(false);

  const points = Array.from({ length: count }, (_, n) => pointAt(n));
  const [area, hole] = coverage(geometry, points, sphere.radius);
  let isWhole = area > LEAST_AREA && hole < 1e-3;
  if (geometry.type === 'SphereGeometry' && 'parameters' in geometry) {
    const { phiLength, thetaStart, thetaLength } = (geometry as SphereGeometry).parameters;
    isWhole = Math.max(2 * Math.PI - phiLength, thetaStart, Math.PI - thetaStart - thetaLength) < TOLERANCE;
  }
  return isWhole && points.every(isWithin(TOLERANCE)) ? sphere : notWhole(area > ROUND_AREA);
}

/** The sphere of a mesh's geometry, or why it has none. */
export function localSphere(mesh: Mesh): Sphere | Flaw {
  if (!mesh?.isMesh) return { reason: 'is not a mesh', remedy: 'List only meshes' };
  const positions: Positions | undefined = mesh.geometry.attributes.position;
  if (!positions) return notWhole(false);
  const { version } = 'data' in positions ? positions.data : positions;
  let known = fits.get(mesh.geometry);
  if (known?.positions !== positions || known.version !== version) {
    known = { positions, version, result: fit(mesh.geometry, positions) };
    fits.set(mesh.geometry, known);
  }
  const { result } = known;
  const isRound = !('reason' in result) || result.isRound;
  if ('isBatchedMesh' in mesh) return { reason: 'is a batch', remedy: 'Use an InstancedMesh', isRound };
  const isDeformed = 'isSkinnedMesh' in mesh || mesh.morphTargetInfluences?.some(Boolean);
  return isDeformed ? { reason: 'is deformed', remedy: 'Give it no bones or morphs', isRound } : result;
}

/** A sphere under a matrix, or why that makes it none. */
export function placedSphere(local: Sphere, matrix: Matrix4): Sphere | Flaw {
  // Equal axes at right angles. A parent's uneven scale can shear a turned child, and leave its axes equal.
  const axes = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(matrix, column));
  const size = axes[0].lengthSq();
  const errors = axes.flatMap((axis, n) => [axis.lengthSq() - size, axis.dot(axes[(n + 1) % 3])]);
  const isWithin = (share: number): boolean => errors.every((error) => Math.abs(error) <= 2 * share * size);
  if (isWithin(TOLERANCE)) return local.clone().applyMatrix4(matrix);
  return { reason: 'is scaled unevenly', remedy: 'Scale it alike in x, y and z', isRound: isWithin(2 * ROUND) };
}
