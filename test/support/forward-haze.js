// A forward Monte Carlo model of a hazy planet, in f64. Photons come from a distant light, and at each
// scattering are joined to the camera: straight, and from haze also by way of the sea, found by bisection.

import { elevation } from '../../src/optics/terrain.ts';
import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
} from '../../src/optics/vector.ts';
import { withReference } from './bisection.js';
import { complexFresnel, hazeDensity } from './physics.js';
import { seeded } from './random.js';
import { hitDistance, irradianceBySpread, mirrored } from './rays.js';

/**
 * The planet is the unit sphere at the origin, with north along z and its meridian along x. Photons are aimed
 * within `aimRadius` of `aim`. `tally(point, irradiance, scatterings)` gets what the camera receives from a point
 * that `isInView`. Red only.
 */
export function followPhotons(
  { camera, haze, lights: [sun], spheres: [planet], display },
  { photons, aim, aimRadius, isInView, tally },
) {
  const random = seeded(91);
  const [[extinction], [albedo], g] = [haze.extinction, haze.albedo, haze.anisotropy];
  const layer = { center: [0, 0, 0], radius: 1, axes: [1, 1, 1], top: haze.height };
  const eye = camera.position;
  const toTop = (point, way) =>
    Math.sqrt(Math.max(dot(point, way) ** 2 - dot(point, point) + (1 + haze.height) ** 2, 0)) - dot(point, way);
  const through = (point, way, range = toTop(point, way)) => {
    let column = 0;
    for (let step = 0.5; step < 24; step++) column += hazeDensity(layer, addScaled(point, way, (range * step) / 24));
    return Math.exp((-extinction * column * range) / 24);
  };
  const phase = (cosine) => (1 - g * g) / (4 * Math.PI * (1 + g * g - 2 * g * cosine) ** 1.5);
  const turned = (way) =>
    random.tilted(
      way,
      Math.acos(Math.min((1 + g * g - ((1 - g * g) / (1 - g + 2 * g * random.unit())) ** 2) / (2 * g), 1)),
    );
  // As docs/scene-format.md has it: land is paler inland.
  const landAlbedo = (height) => {
    const t = Math.min(height / 0.45, 1);
    return planet.material.albedo[0] * (0.45 + 0.55 * t * t * (3 - 2 * t));
  };

  function joinBySea(point, way, flux, scatterings) {
    const { normal } = withReference({ source: point, observer: eye, ...planet });
    if (!normal || !isInView(normal) || elevation(normal) >= 0 || distance(point, normal) < 1e-6) return;
    const [down, up] = [normalize(subtract(normal, point)), normalize(subtract(eye, normal))];
    const dimmed = through(point, down, distance(point, normal)) * through(normal, up);
    const mirror =
      complexFresnel(dot(up, normal), planet.material.ior, 0) * irradianceBySpread(point, down, [planet], eye, 1e-6);
    tally(normal, flux * phase(dot(way, down)) * dimmed * mirror, scatterings);
  }

  const toSun = normalize(sun.direction);
  const [u, v] = [perpendicular(toSun), cross(toSun, perpendicular(toSun))];
  for (let n = 0; n < photons; n++) {
    const [across, turn] = [aimRadius * Math.sqrt((n + 0.5) / photons), n * Math.PI * (3 - Math.sqrt(5))];
    let point = addScaled(addScaled(aim, u, across * Math.cos(turn)), v, across * Math.sin(turn));
    point = addScaled(point, toSun, toTop(point, toSun));
    let [way, flux] = [scale(toSun, -1), (sun.intensity * Math.PI * aimRadius ** 2) / photons];
    for (let scatterings = 1; scatterings <= display.bounces + 1; ) {
      // Woodcock's tracking: collide as in the densest haze, and keep a collision by the density there.
      const [ground, top] = [dot(point, way) < 0 ? hitDistance(point, way, planet) : Infinity, toTop(point, way)];
      let t = 0;
      do t -= Math.log(1 - random.unit()) / extinction;
      while (t < Math.min(ground, top) && random.unit() > hazeDensity(layer, addScaled(point, way, t)));
      if (t >= top && ground === Infinity) break;
      point = addScaled(point, way, Math.min(t, ground));
      const [toEye, range] = [normalize(subtract(eye, point)), distance(eye, point)];
      if (t < ground) {
        flux *= albedo;
        if (isInView(point))
          tally(point, (flux * phase(dot(way, toEye)) * through(point, toEye)) / range ** 2, scatterings);
        if (isInView(point, 0.012)) joinBySea(point, way, flux, scatterings);
        way = turned(way);
        scatterings++;
        continue;
      }
      point = scale(point, 1 / length(point));
      const height = elevation(point);
      if (height < 0) {
        flux *= complexFresnel(-dot(way, point), planet.material.ior, 0);
        way = mirrored(way, point);
        continue;
      }
      flux *= landAlbedo(height);
      if (isInView(point))
        tally(point, (flux * dot(point, toEye) * through(point, toEye)) / (Math.PI * range ** 2), scatterings);
      way = random.tilted(point, Math.acos(Math.sqrt(random.unit())));
      scatterings++;
    }
  }
}
