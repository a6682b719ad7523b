// Which of a scene's meshes and instances are balls, and why one that looks like a ball is not.

import { BackSide, Color, type InstancedMesh, Matrix4, type Mesh, type Object3D, Sphere, Vector3 } from 'three';
import {
  hollowOptics,
  METAL,
  materialsOf,
  mayBeSpecular,
  type Optics,
  opticsOf,
  surfaceOf,
  transmissionOf,
} from './optics.ts';
import { type Flaw, localSphere, placedSphere } from './sphere.ts';

/** Two balls are one if their centres and radii differ by less than this share of the radius. */
const TWINS = 0.1;
/** A figure inside glass blocks its focus if it is at least this share of the ball's size. */
const LEAST_FIGURE = 0.1;

/** What gives a sphere's geometry another surface. */
const RESHAPING = ['flatShading', 'wireframe', 'displacementMap'] as const;
/** So many of a mesh's vertices tell whether it reaches into a ball. */
const TESTED_VERTICES = 50;

export interface Ball extends Optics {
  mesh: Mesh;
  center: Vector3;
  radius: number;
}

export interface Finding {
  balls: Ball[];
  /** Of the balls and their twins, which block light as spheres and not as meshes. */
  meshes: Set<Mesh>;
  /** What three.js must give no shadow: films, and clear glass of index 1, which changes no light. */
  unshadowed: Mesh[];
  /** A mesh of glass that has another shape. */
  otherGlass: Mesh | undefined;
  problems: string[];
}

export function nameOf(object: Object3D): string {
  const { name, type = `${object}`, geometry } = (object ?? {}) as Partial<Mesh>;
  return name ? `"${name}"` : geometry ? `an unnamed ${type} with a ${geometry.type}` : type;
}

/** The world matrix and the tint of the mesh, or of each of its instances. */
function placesOf(mesh: Mesh): [Matrix4, Color | undefined][] {
  if (!('isInstancedMesh' in mesh)) return [[mesh.matrixWorld, undefined]];
  const { count, instanceMatrix, instanceColor } = mesh as InstancedMesh;
  return Array.from({ length: Math.min(count, instanceMatrix.count) }, (_, n) => [
    new Matrix4().fromArray(instanceMatrix.array, 16 * n).premultiply(mesh.matrixWorld),
    instanceColor ? new Color().fromBufferAttribute(instanceColor, n) : undefined,
  ]);
}

/** Two passes of one ball, such as a front mesh and a BackSide one, become the one that shows its front. */
function withoutTwins(balls: Ball[]): Ball[] {
  // Twins are neighbours along any axis. A grid of balls lines up along none as skew as this.
  const axis = new Vector3(1, Math.E, Math.PI).normalize();
  const sorted = balls.map((ball) => ({ ball, at: ball.center.dot(axis) })).sort((a, b) => a.at - b.at);
  const rank = ({ mesh, radius }: Ball): number => radius * (surfaceOf(mesh).side === BackSide ? 0.5 : 1);
  const twins = new Set<Ball>();
  sorted.forEach(({ ball, at }, index) => {
    const reach = TWINS * ball.radius;
    for (let next = index + 1; sorted[next]?.at < at + reach; next++) {
      const other = sorted[next].ball;
      if (Math.max(other.center.distanceTo(ball.center), Math.abs(other.radius - ball.radius)) >= reach) continue;
      twins.add(rank(other) > rank(ball) ? ball : other);
    }
  });
  return balls.filter((ball) => !twins.has(ball));
}

const isClear = ({ color, attenuation, transmission }: Optics): boolean =>
  Math.min(...color, transmission) > 0.99 && attenuation.every((depth) => depth === 0);

/** The meshes of `listed` are balls whatever their material. Without a list, the material decides. */
export function findBalls(meshes: Mesh[], listed: Mesh[] | undefined): Finding {
  const found: Finding = { balls: [], meshes: new Set(), unshadowed: [], otherGlass: undefined, problems: [] };
  for (const mesh of meshes) {
    const surface = surfaceOf(mesh);
    const isHollow = mesh.userData.caustics === 'hollow';
    if (!isHollow && typeof mesh.userData.caustics === 'string')
      found.problems.push(`${nameOf(mesh)} has a userData.caustics that is not false or 'hollow'.`);
    if (mesh.userData.caustics === false || !(listed?.includes(mesh) ?? (isHollow || mayBeSpecular(surface)))) continue;
    const name = listed ? `spheres[${listed.indexOf(mesh)}] (${nameOf(mesh)})` : nameOf(mesh);
    const passOver = ({ reason, remedy }: Flaw): number =>
      found.problems.push(`${name} ${reason}, and is left out. ${remedy}, or set its userData.caustics to false.`);

    const local = localSphere(mesh);
    if ('reason' in local && !listed && !isHollow && !local.isRound) {
      if (transmissionOf(surface) > 0) found.otherGlass ??= mesh;
      continue;
    }
    const own = opticsOf(surface, Boolean(listed));
    const optics = isHollow ? hollowOptics(own) : own;
    if (optics.opacity <= 0 || !(listed || optics.metalness >= METAL || optics.transmission > 0)) continue;
    const reshaping = listed ? undefined : RESHAPING.find((name) => surface[name]);
    if ('reason' in local) {
      passOver(local);
    } else if (reshaping) {
      passOver({ reason: `is no smooth sphere with its ${reshaping}`, remedy: 'Take that away' });
    } else if (!listed && optics.transmission === 0 && optics.unreadMaps.includes('metalnessMap')) {
      passOver({ reason: 'has a metalnessMap that cannot be read', remedy: 'List it in the option `spheres`' });
    } else if (optics.isIndexMatched && isClear(optics)) {
      found.unshadowed.push(mesh);
    } else {
      if (isHollow) found.unshadowed.push(mesh);
      for (const map of optics.unreadMaps) {
        found.problems.push(`${name} has a ${map} that cannot be read, so it counts as white. Use a plain image.`);
      }
      for (const [matrix, tint] of placesOf(mesh)) {
        const sphere = placedSphere(local, matrix);
        if ('reason' in sphere) {
          if (listed || sphere.isRound) passOver(sphere);
          else if (optics.transmission > 0) found.otherGlass ??= mesh;
        } else if (sphere.radius > 0) {
          const { center, radius } = sphere;
          found.balls.push({ ...optics, color: tint?.multiply(optics.color) ?? optics.color, mesh, center, radius });
          found.meshes.add(mesh);
        }
      }
    }
  }
  return { ...found, balls: withoutTwins(found.balls) };
}

const isOpaque = (mesh: Mesh): boolean =>
  transmissionOf(surfaceOf(mesh)) === 0 &&
  materialsOf(mesh).some(({ transparent, opacity }) => !transparent || opacity > 0.9);

/** A ring or a cage around a ball has much the same bounds as a figure inside it. */
function reachesInto(mesh: Mesh, center: Vector3, radius: number): boolean {
  if ('isInstancedMesh' in mesh) return true;
  const [{ position }, vertex] = [mesh.geometry.attributes, new Vector3()];
  for (let n = 0; n < position.count; n += Math.ceil(position.count / TESTED_VERTICES)) {
    if (vertex.fromBufferAttribute(position, n).applyMatrix4(mesh.matrixWorld).distanceTo(center) < 0.95 * radius)
      return true;
  }
  return false;
}

/** An opaque mesh that stands inside a glass ball, in the way of the light through it. */
export function figureIn({ mesh: own, center, radius }: Ball, meshes: Mesh[]): Mesh | undefined {
  const bounds = new Sphere();
  return meshes.find((mesh) => {
    if (mesh === own) return false;
    const holder = 'computeBoundingSphere' in mesh ? (mesh as InstancedMesh) : mesh.geometry;
    if (!holder.boundingSphere) holder.computeBoundingSphere();
    bounds.copy(holder.boundingSphere as Sphere).applyMatrix4(mesh.matrixWorld);
    // A bounding sphere is larger than its mesh, and so may stick out of the ball.
    const isInside = bounds.center.distanceTo(center) + 0.75 * bounds.radius < radius;
    return isInside && bounds.radius > LEAST_FIGURE * radius && isOpaque(mesh) && reachesInto(mesh, center, radius);
  });
}
