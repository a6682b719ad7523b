export { specularPoints } from './batch.ts';
export { specularPointOnEllipsoid } from './ellipsoid.ts';
export { specularPointOnPlane } from './plane.ts';
export { specularPoint } from './sphere.ts';
export type { Ellipsoid, End, Plane, Reflection, Sphere, Vec3 } from './types.ts';
