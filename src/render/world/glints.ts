// Lists the paths that may give glints, in groups, for shaders/glints/paths.wesl to read.

import glint from '../../../shaders/glints/glint.wesl?layout';
import paths from '../../../shaders/glints/paths.wesl?layout';
import connections from '../../../shaders/materials/connections.wesl?layout';
import glass from '../../../shaders/materials/glass.wesl?layout';
import glassPaths from '../../../shaders/optics/glass_paths.wesl?layout';
import type { Scene } from '../../scene/schema.ts';
import { isSphere } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { type DrawnBody, isSpecular, isSpecularSphere } from './bodies.ts';
import { glassOf } from './glass.ts';
import { hasShinyFloor } from './materials.ts';

const { DIRECT_PATH, CONNECTION_PATHS, CHAIN_PATHS } = paths.constants;
const { WHOLE, SPLATTED_ONLY, LISTED_ONLY } = glint.constants;
const { REFLECTION, TRANSMISSION } = connections.constants;
const { D_LINE } = glass.constants;
const GLASS_PATHS = glassPaths.constants.MAX_CONNECTION_CHORDS * glassPaths.constants.SLOTS_PER_CHORD;

/** Paths of three specular events are solved in scenes with at most this many specular spheres, the floor included. */
const SMALL_SCENE = 8;

export interface GlintPaths {
  /** The shaders' `path_groups`, with the paths of fewer specular events first. */
  groups: Fields[];
  /** Entry n is the number of paths of all lights that have at most n specular events. */
  counts: number[];
  /** True if any path goes through glass, or by way of a body that is no sphere. */
  hasConnections: boolean;
}

type Group = Fields & { count: number };

/** The paths through one glass ball. The floor may reflect them before the ball, after it, or both. */
function throughGlass(body: number, disperses: boolean, floorEvents: number): Group[] {
  const wavelengths = disperses
    ? [0, 1, 2, D_LINE].map((wavelength) => ({ wavelength, role: wavelength === D_LINE ? LISTED_ONLY : SPLATTED_ONLY }))
    : [{ wavelength: D_LINE, role: WHOLE }];
  return (floorEvents === 1 ? [0, 1] : [floorEvents / 2]).flatMap((before) =>
    wavelengths.map((wavelength) => ({
      kind: CONNECTION_PATHS,
      count: GLASS_PATHS,
      connection: { body, lobe: TRANSMISSION, ...wavelength, floor_before: before, floor_after: floorEvents - before },
    })),
  );
}

export function glintPathsOf(scene: Scene, bodies: DrawnBody[]): GlintPaths {
  const spheres = bodies.filter(isSpecularSphere).length;
  const choices = spheres + Number(hasShinyFloor(scene));
  const ofBody = (drawn: DrawnBody, body: number, order: number): Group[] => {
    const glass = glassOf(drawn.body);
    if (glass) return order === 1 || hasShinyFloor(scene) ? throughGlass(body, Boolean(glass.abbe), order - 1) : [];
    // A sphere's reflections are among the chains.
    if (order > 1 || isSphere(drawn) || !isSpecular(drawn)) return [];
    return [{ kind: CONNECTION_PATHS, count: drawn.shape.reflections, connection: { body, lobe: REFLECTION } }];
  };

  const groups: Fields[] = [{ kind: DIRECT_PATH, count: 1, end: 1 }];
  const counts = [scene.lights.length];
  for (let order = 1, end = 1; order <= (choices <= SMALL_SCENE ? 3 : 2); order++) {
    const sequences = choices * (choices - 1) ** (order - 1);
    const chains = { kind: CHAIN_PATHS, count: sequences, chain: { order, spheres, choices } };
    for (const group of [...bodies.flatMap((drawn, id) => ofBody(drawn, id, order)), chains]) {
      end += group.count;
      groups.push({ ...group, end });
    }
    counts.push(end * scene.lights.length);
  }
  return { groups, counts, hasConnections: groups.some(({ kind }) => kind === CONNECTION_PATHS) };
}
