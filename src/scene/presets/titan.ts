// Titan as Cassini's VIMS saw it in cube 1731456416_1 (geometry as in the tests of pyvims), in km.
// The planet is turned so that the glint is the origin and its normal is y: the camera then orbits
// the glint, and keeps it in view all the way from the sea to the spacecraft.

import { solve } from '../../optics/solver.ts';
import { add, cross, dot, normalize, reject, scale, type Vec3, type Vector } from '../../optics/vector.ts';
import { directionOver } from '../planet.ts';
import type { Camera, Light, Scene, Sphere } from '../schema.ts';

const RADIUS = 2575;
const CENTER: Vector = [0, -RADIUS, 0];
const RANGE = 211_868.6;
const SPACECRAFT = directionOver(31.96, -12.25);
const SUN = directionOver(16.64, -185);
/** Liquid methane at 90 K (Martonchik and Orton 1994). */
const METHANE = 1.29;
/** 0.97 mrad, in degrees. */
const SUN_DIAMETER = 0.055577;

/** Rounded, so that the preset is the same whatever the browser's last digit of sin and cos. */
const rounded = (value: number): number => Math.round(value * 1e12) / 1e12;

/** From the planet's own axes to the scene's, whose y is `up` and whose z is towards `back`. */
function turning(up: Vec3, back: Vec3): (direction: Vec3) => Vector {
  const z = normalize(reject(back, up));
  return (a) => [rounded(dot(a, cross(up, z))), rounded(dot(a, up)), rounded(dot(a, z))];
}

const planet = (turned: (direction: Vec3) => Vector, albedo: Vector, octaves?: number): Sphere => ({
  center: CENTER,
  radius: RADIUS,
  material: {
    type: 'planet',
    albedo,
    ior: METHANE,
    north: turned([0, 0, 1]),
    meridian: turned([1, 0, 0]),
    ...(octaves && { octaves }),
  },
});

const sun = (direction: Vector, color: Vector, intensity: number): Light => ({
  type: 'distant',
  direction,
  color,
  intensity,
  angularDiameter: SUN_DIAMETER,
});

const glint = solve({ direction: SUN, clearance: 1 }, { direction: SPACECRAFT, clearance: 1 - RADIUS / RANGE }).normal;
const turned = turning(glint, SPACECRAFT);

const titanFrom = (camera: Camera): Scene => ({
  version: 1,
  camera,
  haze: { extinction: [0.0007, 0.0008, 0.0011], albedo: [0.95, 0.3, 0.05], anisotropy: 0.55, height: 300, sphere: 0 },
  lights: [sun(turned(SUN), [1, 0.97, 0.92], 7)],
  spheres: [planet(turned, [0.62, 0.36, 0.16])],
});

const toSpacecraft = add(CENTER, scale(turned(SPACECRAFT), RANGE));

export const TITAN = titanFrom({ position: scale(normalize(toSpacecraft), 2100), target: [0, 0, 0], fovY: 58 });

export const CASSINI = titanFrom({ position: toSpacecraft, target: CENTER, fovY: 2 });

/** The extinction at the ground that gives a layer this optical depth. Its density averages 1/4 of that, and a little more. */
const extinctionFor = (depth: number, height: number): number => Number((depth / (0.2546 * height)).toPrecision(4));

const LAND: Vector = [0.4, 0.33, 0.25];

/** The cap of a buried ball, by its place, its height and the radius of its foot. */
function hill(x: number, z: number, height: number, foot: number): Sphere {
  const radius = (foot * foot + height * height) / (2 * height);
  const ground = -(x * x + z * z) / (2 * RADIUS);
  return {
    center: [x, rounded(ground + height - radius), z],
    radius: rounded(radius),
    material: { type: 'matte', albedo: [0.3, 0.19, 0.1] },
  };
}

const atShore = turning(directionOver(52.07, 11.2), [1, -1, 0]);

/** Just over the edge of a sea, with the Sun low across it. */
export const SHORE: Scene = {
  version: 1,
  camera: { position: [0, 1.1, 0], target: [0, 0.75, -6], fovY: 50 },
  haze: { extinction: [0.012, 0.013, 0.017], albedo: [0.99, 0.52, 0.14], anisotropy: 0.5, height: 120, sphere: 0 },
  lights: [sun([-0.22, 0.27, -1], [1, 0.97, 0.92], 5)],
  spheres: [planet(atShore, LAND, 11), hill(13, -27, 1.5, 7), hill(21, -25, 2.3, 8), hill(-27, -42, 1.6, 9)],
  display: { bounces: 8, exposure: -0.5 },
};

const overSeas = turning(directionOver(66, -150), [0, 0, -1]);
/** The window at 2 µm. docs/rendering.md gives the sources of its optical depth and albedo. */
const WINDOW = { depth: 1.02, albedo: 0.96, height: 160 };

/** From above, in one infrared wavelength: the seas are black, but the haze over them is lit by the land. */
export const ADJACENCY: Scene = {
  version: 1,
  camera: { position: [0, 1900, 500], target: [0, 0, 0], fovY: 34 },
  haze: {
    extinction: scale([1, 1, 1], extinctionFor(WINDOW.depth, WINDOW.height)),
    albedo: scale([1, 1, 1], WINDOW.albedo),
    anisotropy: 0.65,
    height: WINDOW.height,
    sphere: 0,
  },
  lights: [sun([-0.45, 1, 0.25], [1, 0.8, 0.55], 2.6)],
  spheres: [planet(overSeas, [0.9, 0.9, 0.9], 8)],
  display: { bounces: 12 },
};
