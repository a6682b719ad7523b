// Films, against photons, Airy's formula and the conservation of light.

import { describe, expect, test } from 'vitest';
import { faceReflectances, incoherentReflectance } from '../../src/optics/film.ts';
import { colorMatching } from '../../src/optics/spectrum.ts';
import { distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import rooms from '../fixtures/rooms.json';
import { compute, opticsWgsl } from '../support/compute.js';
import { expectEachNear, expectWithin } from '../support/expect.js';
import { meet, surfaceRadiance } from '../support/forward-photons.js';
import { BARE_LINK, capture, FOR_CAPTURES, load, useBrowser } from '../support/page.js';
import { againstRadiance, patchErrors } from '../support/patches.js';
import { airy, thickFilm } from '../support/physics.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { ball, glass, oneBall, pointLight } from '../support/scenes.js';
import { mean, total } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);
const film = (ior, rest) => ({ type: 'film', ior, ...rest });
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const FLOOR = { height: 0, albedo: [0.8, 0.8, 0.8] };
const EVEN_SKY = { zenith: [1, 1, 1], horizon: [1, 1, 1] };

test('the shader’s reflectance matches its twin, and the sum of the reflections', async () => {
  const random = seeded(38);
  const rows = Array.from({ length: 5000 }, () => [random.between(0.01, 1), random.between(1.01, 4)].map(Math.fround));
  const body = 'return vec4f(incoherent_reflectance(face_reflectances(number(0), number(1))));';
  const twin = rows.map((row) => incoherentReflectance(faceReflectances(...row)));
  expectEachNear(
    (await compute(session.page, opticsWgsl, body, rows)).map(([value]) => value),
    twin,
    1e-5,
  );
  expectEachNear(
    twin,
    rows.map((row) => thickFilm(...row)),
    1e-9,
  );
});

test.each(rooms.filter(({ layer }) => layer === 'reflected'))(
  '$name reflects the light that photons find',
  async (reference) => {
    const { scene, width, height } = reference;
    const picture = await capture(session.page, scene, { width, height, layer: 'reflected', samples: 17 });
    expect(rms(patchErrors(picture, reference, 'reflected', 0.02))).toBeLessThan(0.05);
  },
);

const fromAbove = (light, rest) => ({
  version: 1,
  camera: { position: [0.5, 12, 1], target: [0.5, 0, 0], fovY: 32 },
  floor: FLOOR,
  lights: [pointLight(light, 50)],
  ...rest,
});

test.each(
  Object.entries({
    'a mirror ball in a tinted bubble': fromAbove([-4, 4, 0], {
      spheres: [ball([-1, 1.3, 0], 1, film(1.5, { tint: [0.8, 1, 1] })), ball([-1, 1.2, 0.2], 0.5)],
    }),
    'a lamp in a globe, in a globe': fromAbove([0.2, 1.6, 0], {
      spheres: [ball([0, 1.5, 0], 0.6, film(2)), ball([0.1, 1.4, 0.1], 1, film(1.5))],
    }),
    'a glass ball behind a pane, and half a bubble': fromAbove([-4, 3, 0], {
      spheres: [ball([-0.6, 0.8, 0], 0.6, glass(1.3)), ball([2, 0, 1], 0.8, film(1.8))],
      plates: [{ center: [-1.8, 1.5, 0], axis: [1, 0, 0.1], width: 1.5, height: 2, material: film(1.5) }],
    }),
  }),
)('with %s, the layers hold the light that photons find', async (name, scene) => {
  const size = { width: 160, height: 120 };
  // Every photon of a lamp in a globe meets it, and branches many times.
  const photons = name.startsWith('a lamp') ? 1.2e5 : 7e5;
  const expected = surfaceRadiance(scene, size, { target: { center: [0, 1, 0], radius: 3.2 }, photons });
  const layers = [];
  for (const layer of ['reflected', 'refracted', 'chained'])
    layers.push(await capture(session.page, scene, { ...size, layer, samples: 17 }));
  const found = againstRadiance({ at: (x, y) => [total(layers.map(({ at }) => at(x, y)[0]))] }, expected, size);
  expect(found.rms).toBeLessThan(0.05);
  expectWithin(found.sum, 1, 0.02);
});

test('a shadow has what each wall lets through', async () => {
  const tint = [0.9, 0.5, 0.2];
  const scene = fromAbove([-5, 4, 0], { spheres: [ball([-2.5, 2.2, 0], 0.8, film(1.5, { tint }))] });
  const size = { width: 40, height: 30 };
  const { at } = await capture(session.page, scene, { ...size, layer: 'direct', samples: 1 });
  const [lens, [{ position }]] = [pinhole(scene.camera, size), scene.lights];
  let shaded = 0;
  for (let k = 0; k < size.width * size.height; k++) {
    const [x, y] = [k % size.width, Math.floor(k / size.width)];
    const { body, point } = meet(scene, scene.camera.position, lens.ray(x + 0.5, y + 0.5));
    const toLight = normalize(subtract(position, point));
    const wall = body === FLOOR && meet(scene, point, toLight, -1);
    if (!wall.body) continue;
    const through = 1 - thickFilm(Math.abs(dot(wall.normal, toLight)), 1.5);
    const lit = (0.8 * 50 * toLight[1]) / (Math.PI * distance(position, point) ** 2);
    expectEachNear(
      at(x, y),
      tint.map((share) => lit * (through * share) ** 2),
      1e-3 * lit,
    );
    shaded++;
  }
  expect(shaded).toBeGreaterThan(40);
});

test.each([0, 2])(
  'with %d bounces, clear films in and around each other are invisible under an even sky',
  async (bounces) => {
    // A mirror floor makes the lower half of the sky as even as the upper.
    const scene = oneBall({
      floor: { height: -0.7, albedo: [1, 1, 1], finish: 'mirror' },
      sky: EVEN_SKY,
      lights: [],
      spheres: [0.4, 0.7, 1, 1.3, 9].map((radius, k) =>
        ball([0.1 * k, 0, 0], radius, film(1.3 + 0.3 * k, k % 2 ? { thickness: 400 } : {})),
      ),
      rings: [{ base: [-2, -0.7, 0], axis: [0, 1, 0], radius: 0.6, height: 1.5, material: film(1.5) }],
      display: { bounces },
    });
    const { radiance } = await capture(session.page, scene, { width: 64, height: 40, samples: 3 });
    expectEachNear(
      [...radiance].sort().filter((_, k) => k % 64 === 0 || k === radiance.length - 1),
      Array(radiance.length / 64 + 1).fill(1),
      0.005,
    );
  },
);

describe('a film’s colour', () => {
  const XYZ_TO_SRGB = [
    [3.2406, -1.5372, -0.4986],
    [-0.9689, 1.8758, 0.0415],
    [0.0557, -0.204, 1.057],
  ];
  const SPECTRUM = Array.from({ length: 1600 }, (_, step) => 380 + step / 4);
  const colorOf = (cosine, ior, thickness) =>
    XYZ_TO_SRGB.map((row) => {
      const weights = SPECTRUM.map((wavelength) => dot(row, colorMatching(wavelength)));
      return Math.max(
        total(SPECTRUM.map((wavelength, k) => weights[k] * airy(cosine, ior, thickness, wavelength))) / total(weights),
        0,
      );
    });

  /** What a film on a black floor reflects of an even sky. */
  async function reflected(cosine, material) {
    const position = scale([0, cosine, Math.sqrt(1 - cosine ** 2)], 5);
    const scene = {
      version: 1,
      camera: { position, target: [0, 0, 0], fovY: 1 },
      floor: { height: -1, albedo: [0, 0, 0] },
      sky: EVEN_SKY,
      lights: [],
      spheres: [],
      plates: [{ center: [0, 0, 0], axis: [0, 1, 0], width: 1, height: 1, material: { ...material, tint: [0, 0, 0] } }],
    };
    return (await capture(session.page, scene, { width: 1, height: 1, samples: 1 })).at(0, 0);
  }

  test('is Airy’s formula, integrated over the spectrum', async () => {
    const random = seeded(7);
    let worst = 0;
    for (let trial = 0; trial < 60; trial++) {
      const [cosine, ior, thickness] = [random.between(0.05, 1), random.between(1.2, 2.5), random.logarithmic(5, 5000)];
      const [found, expected] = [await reflected(cosine, film(ior, { thickness })), colorOf(cosine, ior, thickness)];
      worst = Math.max(worst, ...found.map((value, k) => Math.abs(value - expected[k])));
    }
    expect(worst).toBeLessThan(0.02);
  });

  test('is black if it is very thin, colourless if it is thick, and that of its thickness where it has drained', async () => {
    expectEachNear(await reflected(0.7, film(1.5, { thickness: 0 })), [0, 0, 0], 1e-4);
    expectEachNear(await reflected(0.7, film(1.5, { thickness: 1e5 })), Array(3).fill(thickFilm(0.7, 1.5)), 1e-4);
    expectEachNear(await reflected(0.7, film(1.5, { thickness: 600, drainage: 0.8 })), colorOf(0.7, 1.5, 360), 0.005);
  });
});

test('a bubble has two glints, with the flux of a convex and a concave mirror, also behind a lens', async () => {
  // With the light at the camera, both paths lie on the axis.
  const [range, face] = [6, thickFilm(1, 1.5)];
  const camera = { position: [0, 0, range], target: [0.1, 0.05, 0], fovY: 30 };
  const scene = {
    version: 1,
    camera,
    lights: [pointLight([0, 0.001, range], 100)],
    spheres: [ball([0, 0, 0], 1, film(1.5))],
  };
  const expected = [
    (100 * face) / (2 * (range - 1) * range) ** 2,
    (100 * face * (1 - face) ** 2) / (2 * (range + 1) * range) ** 2,
  ];
  const size = { width: 120, height: 90 };
  const { glints } = await capture(session.page, scene, { ...size, layer: 'glints', samples: 1 });
  expect(glints.map(({ mirrors }) => mirrors)).toEqual([['spheres[0]'], ['spheres[0]']]);
  expectWithin(
    glints.map(({ irradiance }) => irradiance[0]).sort((a, b) => b - a),
    expected,
    0.01,
  );
  // So faint a film has next to no paths of two reflections, which rays draw, and one sample does not settle.
  const lensed = {
    ...scene,
    camera: { ...camera, aperture: 0.5, focus: 3 },
    lights: [pointLight([0, 1, range], 100)],
    spheres: [ball([0, 0, 0], 1, film(1.05))],
  };
  const fluxOf = async (it) =>
    pinhole(camera, size).flux(await capture(session.page, it, { ...size, layer: 'glints', samples: 1 })).total;
  expectWithin(await fluxOf(lensed), await fluxOf({ ...lensed, camera }), 0.03);
});

test('a clear pane across a beam in haze takes only what it reflects', async () => {
  const scene = {
    version: 1,
    camera: { position: [2, 0, 6], target: [2, 0, 0], fovY: 20 },
    haze: { extinction: [0.02, 0.02, 0.02], albedo: [1, 1, 1], anisotropy: 0, height: 1e4 },
    floor: { height: -50, albedo: [0, 0, 0] },
    lights: [pointLight([-5, 0, 0], 100, { type: 'spot', target: [0, 0, 0], angle: 2, softness: 0.5 })],
    spheres: [],
  };
  const pane = (center, axis) => ({ center, axis, width: 9, height: 9, material: film(1.5) });
  const sumOf = async (plates) =>
    total([
      ...(await capture(session.page, { ...scene, plates }, { width: 24, height: 24, layer: 'direct', samples: 9 }))
        .radiance,
    ]);
  // One pane is in the light's way, and one in the camera's.
  const panes = [pane([-3, 0, -2], [1, 0, 0]), pane([2, 0, 3], [0, 0, 1])];
  expectWithin((await sumOf(panes)) / (await sumOf([])), (1 - thickFilm(1, 1.5)) ** 2, 0.01);
});

test('the inspector marks a bubble’s paths with the paper’s branches, and what is inside needs no notice', async () => {
  const page = await session.open({
    fragment: BARE_LINK,
    viewport: { width: 1100, height: 700 },
    deviceScaleFactor: 0.1,
  });
  const bubble = ball([0, 0, 0], 1, film(1.5));
  await load(page, oneBall({ spheres: [bubble] }));
  await page.getByRole('button', { name: 'Inspect' }).click();
  const rows = await page
    .locator('#paths tr')
    .evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));
  const branches = Object.fromEntries(rows.map((cells) => [cells[1], cells[4]]));
  // The paper's physical branch is its third or fourth, and the inner face lies at a negative angle.
  expect([['3', '4'].includes(branches.outer), Number(branches.inner) > 4]).toEqual([true, true]);
  await load(page, oneBall({ spheres: [ball([0, 0, 0], 9, film(1.5)), bubble], lights: [pointLight([0, 0.2, 0])] }));
  expect(await page.locator('#scene-notices p').locator('visible=true').count()).toBe(0);
});
