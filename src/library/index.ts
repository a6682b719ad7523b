export { specularPoints } from './batch.ts';
export { specularPointOnEllipsoid } from './ellipsoid.ts';
export { specularPointOnPlane } from './plane.ts';
export { allRefractions } from './refraction.ts';
export { allReflections, allReflectionsOnCylinder } from './shell.ts';
export { specularPoint } from './sphere.ts';
export type {
  AnyVec3,
  Cylinder,
  Ellipsoid,
  End,
  Plane,
  Reflection,
  Refraction,
  RefractionOptions,
  ShellReflection,
  Sphere,
  Vec3,
} from './types.ts';
