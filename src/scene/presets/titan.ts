// Titan as Cassini's VIMS saw it in cube 1731456416_1 (geometry as in the tests of pyvims), in km.
// The planet is turned so that the glint is the origin and its normal is y: the camera then orbits
// the glint, and keeps it in view all the way from the sea to the spacecraft.

import { solve } from '../../optics/solver.ts';
import { add, cross, dot, normalize, reject, scale, type Vec3, type Vector } from '../../optics/vector.ts';
import { directionOver } from '../planet.ts';
import type { Camera, Scene } from '../schema.ts';

const RADIUS = 2575;
const CENTER: Vector = [0, -RADIUS, 0];
const RANGE = 211_868.6;
const SPACECRAFT = directionOver(31.96, -12.25);
const SUN = directionOver(16.64, -185);
/** Liquid methane at 90 K (Martonchik and Orton 1994). */
const METHANE = 1.29;
/** 0.97 mrad, in degrees. */
const SUN_DIAMETER = 0.055577;

const up = solve({ direction: SUN, clearance: 1 }, { direction: SPACECRAFT, clearance: 1 - RADIUS / RANGE }).normal;
const back = normalize(reject(SPACECRAFT, up));
/** Rounded, so that the preset is the same whatever the browser's last digit of sin and cos. */
const rounded = (value: number): number => Math.round(value * 1e12) / 1e12;
const turned = (a: Vec3): Vector => [rounded(dot(a, cross(up, back))), rounded(dot(a, up)), rounded(dot(a, back))];

const titanFrom = (camera: Camera): Scene => ({
  version: 1,
  camera,
  haze: { extinction: [0.0007, 0.0008, 0.0011], albedo: [0.95, 0.3, 0.05], anisotropy: 0.55, height: 300, sphere: 0 },
  lights: [
    { type: 'distant', direction: turned(SUN), color: [1, 0.97, 0.92], intensity: 7, angularDiameter: SUN_DIAMETER },
  ],
  spheres: [
    {
      center: CENTER,
      radius: RADIUS,
      material: {
        type: 'planet',
        albedo: [0.62, 0.36, 0.16],
        ior: METHANE,
        north: turned([0, 0, 1]),
        meridian: turned([1, 0, 0]),
      },
    },
  ],
});

const toSpacecraft = add(CENTER, scale(turned(SPACECRAFT), RANGE));

export const TITAN = titanFrom({ position: scale(normalize(toSpacecraft), 2100), target: [0, 0, 0], fovY: 58 });

export const CASSINI = titanFrom({ position: toSpacecraft, target: CENTER, fovY: 2 });
