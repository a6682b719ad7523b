import { addScaled, dot, normalize, subtract } from '../../src/optics/vector.ts';
import { withReference } from './bisection.js';
import { irradianceBySpread } from './rays.js';

/** Where the light's glint in the first sphere is, by bisection, and its irradiance, from the spread of rays. */
export function firstGlint({ camera, lights: [light], spheres: [sphere] }, source = light.position) {
  const { normal } = withReference({ source, observer: camera.position, ...sphere });
  const point = addScaled(sphere.center, normal, sphere.radius);
  const sight = normalize(subtract(point, camera.position));
  return {
    point,
    cosine: -dot(sight, normal),
    irradiance: light.intensity * irradianceBySpread(camera.position, sight, [sphere], source),
  };
}
