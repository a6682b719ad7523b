// How fine the finest thing is that a picture may show, and how wide its widest blur.

import { distance } from '../../optics/vector.ts';
import { focusOf, lensOf, type Size } from '../../scene/camera.ts';
import { isSphere } from '../../scene/shapes/shapes.ts';
import { isSpecularSphere } from './bodies.ts';
import { reflectedCone } from './cones.ts';
import { ballOf, isWide } from './lights.ts';
import { isDielectric } from './materials.ts';
import { memoized } from './memoized.ts';
import type { SceneSummary } from './summary.ts';

/** In degrees. The samples along a ray soon find the beam of a wider spotlight, wherever it goes. */
const NARROW_BEAM = 8;

/** Does a mirror throw a narrow beam through the haze, with no cone known to hold it? Samples then find it by luck. */
function hasStrayBeam({ scene, bodies, pairs }: SceneSummary): boolean {
  return scene.lights.some((light, index) => {
    if (!scene.haze || light.type !== 'spot' || light.angle > NARROW_BEAM) return false;
    const mirrors = pairs[index].flatMap(({ body }) => bodies[body] ?? []);
    // A ball that the beam overlaps spreads it widely.
    return mirrors.some((mirror) => !isSphere(mirror) && !reflectedCone(light, mirror));
  });
}

/** The least angle that a body subtends at the camera, directly or in the middle of a mirror ball. */
export const finestAngle = memoized((summary: SceneSummary): number => {
  const [{ bodies }, eye] = [summary, summary.scene.camera.position];
  const mirrors = bodies.filter((body) => isSpecularSphere(body) && !isDielectric(body.body.material));
  let finest = hasStrayBeam(summary) ? 0 : Math.PI;
  for (const placed of bodies) {
    const breadth = placed.shape.breadth(placed.body, eye);
    finest = Math.min(finest, breadth / distance(eye, placed.center));
    for (const { center, radius } of mirrors) {
      const [there, back] = [eye, placed.center].map((end) => Math.max(distance(end, center) - radius, 0));
      finest = Math.min(finest, breadth / (there + back + (2 * there * back) / radius));
    }
  }
  return finest;
});

/** About how many pixels wide a penumbra may be at the camera's target, under the lights that are not wide. */
export function widestPenumbra({ scene: { camera, lights }, bodies }: SceneSummary, size: Size): number {
  const angle = 2 * Math.max(0, ...lights.map((light) => (isWide(light) ? 0 : ballOf(light).radius)));
  const reach = Math.max(0, ...bodies.map(({ center, radius }) => distance(center, camera.target) + radius));
  return (angle * reach) / (distance(camera.position, camera.target) * lensOf(camera, size).pixelSize);
}

/** About the greatest radius, in pixels of a picture of this size, by which the lens blurs a body or the sky. */
export function widestBlur({ scene: { camera }, bodies }: SceneSummary, size: Size): number {
  const focus = focusOf(camera);
  const nearest = Math.min(...bodies.map(({ shape, body }) => shape.signedDistance(body, camera.position)));
  const vergence = Math.max(1 / focus, 1 / Math.max(nearest, focus / 20) - 1 / focus);
  return (((camera.aperture ?? 0) / 2) * vergence) / lensOf(camera, size).pixelSize;
}
