// A light with a size: its image in a mirror ball, and its shadow.

import { describe, expect, test } from 'vitest';
import { addScaled, distance, normalize, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { firstGlint } from '../support/first-glint.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { hitDistance, mirrored } from '../support/rays.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';

const session = useBrowser(FOR_CAPTURES);

describe('a light with a size', () => {
  const size = { width: 160, height: 120 };
  const camera = { position: [0, 1, 6], target: [0, 0, 0], fovY: 20 };
  const lens = pinhole(camera, size);
  const position = [-14, 6, 8];
  const sized = (radius) => oneBall({ camera, lights: [pointLight(position, 10, { radius })] });

  test("keeps the point light's flux and place as its image grows from nothing to several pixels", async () => {
    const expected = firstGlint(sized(0));
    // The image's radius is 1.5 px for each unit of the light's.
    for (const radius of [1e-4, 0.3, 0.7, 1.1, 1.5, 1.9, 2.3, 3]) {
      const { total, centroid } = lens.flux(await capture(session.page, sized(radius), { ...size, layer: 'glints' }));
      expectWithin(total, expected.irradiance, 0.02, `radius ${radius}:`);
      expectNear(centroid, lens.project(expected.point), 0.25);
    }
  });

  test('has the shape and radiance that rays find', async () => {
    const lamp = { center: [-2.5, 0.5, 0], radius: 1 };
    const scene = oneBall({ camera, lights: [pointLight(lamp.center, 10, { radius: lamp.radius })] });
    const { at } = await capture(session.page, scene, { ...size, layer: 'glints' });
    const seesLamp = (x, y) => {
      const sight = lens.ray(x, y);
      const point = addScaled(camera.position, sight, hitDistance(camera.position, sight, scene.spheres[0]));
      return hitDistance(point, mirrored(sight, point), lamp) < Infinity;
    };
    let inside = 0;
    for (let y = 0; y < size.height; y++) {
      for (let x = 0; x < size.width; x++) {
        const around = [-0.5, 0.5, 1.5].flatMap((dx) => [-0.5, 0.5, 1.5].map((dy) => seesLamp(x + dx, y + dy)));
        if (around.includes(!around[0])) continue;
        expectWithin(at(x, y)[0], around[0] ? 10 / Math.PI : 0, 1e-3);
        inside += around[0];
      }
    }
    expect(inside).toBeGreaterThan(100);
  });

  test('casts the penumbra of an evenly bright ball', async () => {
    const lamp = { center: [-3, 4, 0], radius: 0.8 };
    const blocker = ball([-1, 1.5, 0], 0.6, { type: 'matte', albedo: [0, 0, 0] });
    const above = { position: [0.5, 6, 3], target: [0.5, 0, 0], fovY: 30 };
    const scene = oneBall({
      camera: above,
      spheres: [blocker],
      floor: { height: 0, albedo: [1, 1, 1] },
      lights: [pointLight(lamp.center, 10, { radius: 0.8 })],
    });
    const { at } = await capture(session.page, scene, { ...size, layer: 'direct' });
    const random = seeded(32);
    const shares = [];
    for (let x = 70; x < 160; x += 6) {
      const sight = pinhole(above, size).ray(x + 0.5, 60.5);
      const point = addScaled(above.position, sight, -6 / sight[1]);
      const toLamp = normalize(subtract(lamp.center, point));
      const cosEdge = Math.sqrt(1 - (0.8 / distance(lamp.center, point)) ** 2);
      const rays = Array.from({ length: 8000 }, () => random.tilted(toLamp, Math.acos(random.between(cosEdge, 1))));
      const radiance = (open) =>
        (open.reduce((sum, ray) => sum + ray[1], 0) / 8000) * 2 * (1 - cosEdge) * (10 / (Math.PI * 0.64));
      const expected = radiance(rays.filter((ray) => hitDistance(point, ray, blocker) === Infinity));
      // 65 points of the light resolve a shadow's edge to about three of them.
      expect(Math.abs(at(x, 60)[0] - expected)).toBeLessThan(0.05 * radiance(rays));
      shares.push(expected / radiance(rays));
    }
    expect(shares.filter((share) => share > 0.1 && share < 0.9).length).toBeGreaterThan(3);
  });
});
