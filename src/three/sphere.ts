// Whether a mesh is a sphere, and which. The vertices decide, since a geometry's parameters miss later transforms.

import {
  type BufferAttribute,
  type BufferGeometry,
  type InterleavedBufferAttribute,
  Matrix4,
  type Mesh,
  Sphere,
  type SphereGeometry,
  Triangle,
  Vector3,
  Vector4,
} from 'three';

type Positions = BufferAttribute | InterleavedBufferAttribute;

/** How far a vertex or an axis may be off, as a share of the radius. It allows for quantised models. */
const TOLERANCE = 1e-3;
/** A cube's corners lie on a sphere too. So a geometry of any other class must have this share of its area. */
const LEAST_AREA = 0.95;

const fits = new WeakMap<Positions, { version: number; sphere: Sphere | undefined }>();

export const hasSphereGeometry = ({ geometry }: Mesh): boolean => geometry.type === 'SphereGeometry';

/** By least squares, on 2 c·p + k = |p|², which is linear in c and k. Undefined if a vertex is off it. */
function sphereThrough(points: Vector3[]): Sphere | undefined {
  const mean = points.reduce((sum, point) => sum.add(point), new Vector3()).divideScalar(points.length);
  const [normal, right] = [new Matrix4().multiplyScalar(0), new Vector4(0, 0, 0, 0)];
  for (const point of points) {
    const offset = point.clone().sub(mean);
    const row = [2 * offset.x, 2 * offset.y, 2 * offset.z, 1];
    for (let n = 0; n < 16; n++) normal.elements[n] += row[n >> 2] * row[n & 3];
    right.addScaledVector(new Vector4(...row), offset.lengthSq());
  }
  const { x, y, z, w } = right.applyMatrix4(normal.invert());
  const sphere = new Sphere(new Vector3(x, y, z).add(mean), Math.sqrt(w + x * x + y * y + z * z));
  return points.every((point) => Math.abs(sphere.distanceToPoint(point)) < TOLERANCE * sphere.radius)
    ? sphere
    : undefined;
}

function isWhole(geometry: BufferGeometry, points: Vector3[], radius: number): boolean {
  if (geometry.type === 'SphereGeometry' && 'parameters' in geometry) {
    const { phiLength, thetaStart, thetaLength } = (geometry as SphereGeometry).parameters;
    return Math.max(2 * Math.PI - phiLength, thetaStart, Math.PI - thetaStart - thetaLength) < 10 * TOLERANCE;
  }
  const { index } = geometry;
  const corner = (n: number): Vector3 => points[index ? index.getX(n) : n];
  let area = 0;
  for (let n = 0; n + 2 < (index?.count ?? points.length); n += 3) {
    area += new Triangle(corner(n), corner(n + 1), corner(n + 2)).getArea();
  }
  return area > LEAST_AREA * 4 * Math.PI * radius * radius;
}

function localSphere(geometry: BufferGeometry): Sphere | undefined {
  const positions: Positions | undefined = geometry.attributes.position;
  if (!positions) return undefined;
  const { version } = 'data' in positions ? positions.data : positions;
  if (fits.get(positions)?.version !== version) {
    const points = Array.from({ length: positions.count }, (_, n) => new Vector3().fromBufferAttribute(positions, n));
    const sphere = sphereThrough(points);
    fits.set(positions, { version, sphere: sphere && isWhole(geometry, points, sphere.radius) ? sphere : undefined });
  }
  return fits.get(positions)?.sphere;
}

/** The mesh's sphere in world space, or why it has none. */
export function sphereOf(mesh: Mesh): Sphere | string {
  if (!mesh?.isMesh) return 'is not a mesh';
  if ('isInstancedMesh' in mesh || 'isBatchedMesh' in mesh) return 'has instances, and each ball must be its own mesh';
  if ('isSkinnedMesh' in mesh || mesh.morphTargetInfluences?.some(Boolean)) return 'is deformed, so it is no sphere';
  const local = localSphere(mesh.geometry);
  if (!local) return 'is not a whole sphere';

  // Equal axes at right angles. A parent's uneven scale can shear a turned child, and leave its axes equal.
  const axes = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(mesh.matrixWorld, column));
  const size = axes[0].lengthSq();
  const errors = axes.flatMap((axis, n) => [axis.lengthSq() - size, axis.dot(axes[(n + 1) % 3])]);
  if (!errors.every((error) => Math.abs(error) <= 2 * TOLERANCE * size)) return 'is scaled unevenly';
  return local.clone().applyMatrix4(mesh.matrixWorld);
}
