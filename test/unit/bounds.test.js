// What the renderer leaves out must be dark. Forward rays in f64 look for light there.

import { describe, expect, test } from 'vitest';
import { addScaled, dot, normalize, radians, scale, subtract } from '../../src/optics/vector.ts';
import { summarize } from '../../src/render/world/summary.ts';
import { worldOf } from '../../src/render/world/world.ts';
import { seeded } from '../support/random.js';
import { bounce, firstBody, hitDistance, mirrored } from '../support/rays.js';
import { ball, MIRROR, oneBall, pointLight } from '../support/scenes.js';

const isInCone = ({ apex, axis, cos_edge }, point) =>
  cos_edge < 0 || dot(normalize(subtract(point, apex)), axis) >= cos_edge;

describe('a spotlight among balls', () => {
  /** The camera is at the origin, so the shaders' coordinates are the scene's. */
  function room(random) {
    const place = () => addScaled([0, 0, -20], random.direction(), random.between(1, 6));
    const material = () => random.pick([MIRROR, MIRROR, MIRROR, { type: 'matte', albedo: [1, 1, 1] }]);
    const spheres = [0, 1, 2].map(() => ball(place(), random.between(0.3, 1.5), material()));
    // A scene in which nothing scatters has no pairs.
    spheres.push(ball([0, 0, 50], 0.1, { type: 'matte', albedo: [1, 1, 1] }));
    const light = pointLight(addScaled([0, 0, -20], random.direction(), 9), 1, {
      type: 'spot',
      target: addScaled(spheres[0].center, random.direction(), random.between(0, 1.1) * spheres[0].radius),
      angle: random.logarithmic(0.5, 20),
      softness: 0,
      radius: random.pick([0, random.logarithmic(0.01, 0.5)]),
    });
    const haze = { extinction: [0.1, 0.1, 0.1], albedo: [1, 1, 1], anisotropy: 0, height: 30 };
    const camera = { position: [0, 0, 0], target: [0, 0, -1], fovY: 40 };
    return oneBall({ camera, spheres, lights: [light], ...random.pick([{}, { haze }]) });
  }

  /** Half are on the very edge of the beam. */
  function* raysOf(random, { position, target, angle, radius }) {
    for (let n = 0; n < 150; n++) {
      const direction = random.tilted(normalize(subtract(target, position)), radians(angle) * (n % 2 || random.unit()));
      yield [addScaled(position, random.direction(), radius), direction];
    }
  }

  test('has a pair for each mirror that it reaches, and cones that hold its light before and after', () => {
    const random = seeded(65);
    const seen = { bounded: 0, unlit: 0, shaded: 0, hazy: 0 };
    for (let trial = 0; trial < 600; trial++) {
      const scene = room(random);
      const {
        summary: { bodies },
        records,
      } = worldOf(summarize(scene, 'all'));
      const { pairs, spot_cones } = records;
      const mayBeLit = (half, point) =>
        records.light_culling.unbounded[half] === 1 ||
        spot_cones.some(({ cone, mask }) => mask[half] === 1 && isInCone(cone, point));
      const [DIRECT, MIRRORED] = [0, 1];
      for (const [origin, direction] of raysOf(random, scene.lights[0])) {
        const { body, range } = firstBody(scene, origin, direction);
        const scatters = scene.haze || (body && body.material !== MIRROR);
        const where = addScaled(origin, direction, Math.min(range, 30) * (scene.haze ? random.unit() : 1));
        if (scatters && !mayBeLit(DIRECT, where)) expect.fail(`direct light is lost in trial ${trial}`);
        if (body?.material !== MIRROR) continue;
        const pair = pairs.findIndex((found) => bodies[found.body].body === body);
        if (pair < 0) expect.fail(`a lit mirror has no pair in trial ${trial}`);
        const onward = bounce(origin, direction, [body]);
        const point = addScaled(onward.origin, onward.direction, random.logarithmic(1e-3, 100));
        if (!mayBeLit(MIRRORED, point)) expect.fail(`mirrored light is lost in trial ${trial}`);
        if (scene.haze && !isInCone(pairs[pair].bounds.cone, point)) expect.fail(`haze is missed in trial ${trial}`);
      }
      const { position, target } = scene.lights[0];
      const onAxis = scene.spheres.filter(
        (sphere) =>
          sphere.material === MIRROR && hitDistance(position, normalize(subtract(target, position)), sphere) < Infinity,
      );
      seen.bounded += spot_cones.some(({ mask }) => mask[MIRRORED] === 1);
      seen.unlit += !mayBeLit(DIRECT, target);
      seen.shaded += onAxis.length > pairs.length;
      seen.hazy += pairs.some(({ bounds }) => bounds.cone?.cos_edge > 0);
    }
    // Each kind of saving was put to the test.
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(3);
  });
});

test("a bowl's double cone holds every ray that it reflects, from any point of the light", () => {
  const random = seeded(69);
  let bounded = 0;
  for (let trial = 0; trial < 400; trial++) {
    const bowl = {
      center: [0, 0, -20],
      axis: random.direction(),
      radius: 2,
      angle: random.between(3, 50),
      material: MIRROR,
    };
    const toLight = random.tilted(bowl.axis, random.between(0, 0.9));
    const lamp = pointLight(addScaled(bowl.center, toLight, random.logarithmic(0.3, 60)), 1, {
      radius: random.pick([0, 0.1]),
    });
    const sun = { type: 'distant', direction: toLight, color: [1, 1, 1], intensity: 1 };
    const light = random.pick([lamp, lamp, sun]);
    const haze = { extinction: [0.1, 0.1, 0.1], albedo: [1, 1, 1], anisotropy: 0, height: 30 };
    const camera = { position: [0, 0, 0], target: [0, 0, -1], fovY: 40 };
    const scene = oneBall({ camera, spheres: [], bowls: [bowl], lights: [light], haze });
    const { apex, axis, cos_edge, overlap } = worldOf(summarize(scene, 'all')).records.pairs[0].bounds.cone;
    if (cos_edge < 0) continue;
    bounded++;
    const halves = [1, -1].map((sign) => ({
      apex: addScaled(apex, axis, -sign * overlap),
      axis: scale(axis, sign),
      cos_edge,
    }));
    for (let n = 0; n < 100; n++) {
      const normal = random.tilted(scale(bowl.axis, -1), radians(bowl.angle) * (n % 2 || random.unit()));
      const hit = addScaled(bowl.center, normal, bowl.radius);
      const from =
        light === sun ? addScaled(hit, toLight, 1) : addScaled(lamp.position, random.direction(), lamp.radius);
      const point = addScaled(hit, mirrored(normalize(subtract(hit, from)), normal), random.logarithmic(0.05, 20));
      if (!halves.some((half) => isInCone(half, point))) expect.fail(`haze is missed in trial ${trial}`);
    }
  }
  expect(bounded).toBeGreaterThan(150);
});
