// Any valid scene, out to the limits of every field.

import fc from 'fast-check';
import { cross, distance, length, normalize } from '../../src/optics/vector.ts';

const number = (min, max) => fc.double({ min, max, noNaN: true }).map((value) => value + 0);
const triple = (item) => fc.tuple(item, item, item);
const position = triple(number(-1e9, 1e9));
const direction = position.filter((vector) => length(vector) > 0);
const [share, size] = [number(0, 1), number(1e-6, 1e9)];
const [albedo, radiance] = [triple(share), triple(number(0, 1e6))];
const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const typed = (type, required, optional) => record({ type: fc.constant(type), ...required }, optional);
const aimed = (item) => distance(item.position, item.target) > 0;

const emitter = { color: triple(number(0, 100)), intensity: number(0, 1e18) };
const light = fc.oneof(
  typed('point', { position, ...emitter }, { radius: number(0, 1e9) }),
  typed(
    'spot',
    { position, ...emitter, target: position, angle: number(0.5, 90), softness: share },
    { radius: number(0, 1e9) },
  ).filter(aimed),
  typed('distant', { direction, ...emitter }, { angularDiameter: number(0, 20) }),
);

const waves = record({ slope: number(0, 30) }, { length: size });
const material = fc.oneof(
  typed('mirror', { reflectance: albedo }),
  typed('metal', { metal: fc.constantFrom('gold', 'copper', 'chrome') }),
  typed('glossy', { albedo, ior: number(1, 4) }),
  typed('matte', { albedo }),
  typed('film', { ior: number(1, 4) }, { tint: albedo, thickness: number(0, 1e6), drainage: share }),
  typed('glass', { ior: number(1, 4) }, { tint: albedo, abbe: number(10, 100) }),
  typed(
    'planet',
    { albedo, ior: number(1, 4), north: direction, meridian: direction },
    { octaves: fc.integer({ min: 1, max: 12 }), waves },
  ).filter(({ north, meridian }) => length(cross(normalize(north), normalize(meridian))) > 1e-5),
);

const finish = material.filter(({ type }) => type !== 'planet' && type !== 'glass');
const shells = (form) =>
  fc.array(record({ ...form, axis: direction, radius: size, material: finish }), { maxLength: 2 });

export const anyScene = record(
  {
    version: fc.constant(1),
    camera: record(
      { position, target: position, fovY: number(0.01, 170) },
      { aperture: number(0, 1e9), focus: size, subject: position, blades: fc.integer({ min: 3, max: 12 }) },
    ).filter(aimed),
    lights: fc.array(light, { maxLength: 4 }),
    spheres: fc.array(record({ center: position, radius: size, material }), { maxLength: 5 }),
  },
  {
    rings: shells({ base: position, height: size }),
    bowls: shells({ center: position, angle: number(0.5, 180) }),
    plates: fc.array(record({ center: position, axis: direction, width: size, height: size, material: finish }), {
      maxLength: 2,
    }),
    floor: record(
      { height: number(-1e9, 1e9), albedo },
      {
        finish: fc.constantFrom('matte', 'glossy', 'mirror'),
        pattern: record({ type: fc.constantFrom('checker', 'grid'), size, albedo }),
        waves,
      },
    ).filter((floor) => !floor.waves || (floor.finish ?? 'matte') !== 'matte'),
    sky: record(
      { zenith: radiance, horizon: radiance },
      { glow: record({ direction, color: radiance }), clouds: share },
    ),
    haze: record(
      { extinction: radiance, albedo, anisotropy: number(-0.95, 0.95), height: size },
      { sphere: fc.constant(0) },
    ),
    display: record(
      {},
      {
        exposure: number(-40, 40),
        glare: number(0, 4),
        layer: fc.constantFrom('all', 'direct', 'reflected', 'refracted', 'glints', 'indirect'),
        bounces: fc.integer({ min: 0, max: 32 }),
        split: share,
        solver: fc.constantFrom('bisector', 'paper'),
      },
    ),
  },
).filter(({ haze, spheres }) => haze?.sphere === undefined || spheres.length > 0);
