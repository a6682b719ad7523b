// The shaders' bounds on where each light goes: see shaders/scene/bounds.wesl and lights/selection.wesl.

import { addScaled, distance, dot, normalize, radians, subtract } from '../../optics/vector.ts';
import type { Glass, Light, Scene } from '../../scene/schema.ts';
import { isSphere } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import type { DrawnBody } from './bodies.ts';
import { ARRAYS, FLOOR } from './buffers.ts';
import { allAround, beamOf, beamOnto, type Cone, coneOf, reflectedCone } from './cones.ts';
import { focusedCone, focusOf } from './focus.ts';
import { focalLine } from './glass.ts';
import { isWide, sourceFor } from './lights.ts';
import { isDielectric, scatters } from './materials.ts';
import { mayShineOn, type Pair } from './pairs.ts';

/** The most cones for each light. With more, testing the cones would cost about what it saves. */
const MAX_CONES = ARRAYS.spot_cones.capacity / ARRAYS.lights.capacity;
/** Within this many radii of a ball's centre, its shadow and its grazing light make sharp changes. */
const NEAR_MIRROR = 1.3;
/** About how wide the cone behind a glass ball is, in its radii. */
const FOCAL_CORE = 0.15;
/** A shell that widens a beam's cone by less than this factor counts as flat. */
const NEARLY_FLAT = 2;
/** A distant light's parallel beam lies within the cone from a lamp that is about this many of a plate's radii off. */
const FAR_SUN = 50;
/** A `smooth_beyond` that no distance reaches. */
const NEVER = 1e12;

const coneFields = ({ apex, axis, angle, overlap = 0 }: Cone, { camera }: Scene): Fields => ({
  apex: subtract(apex, camera.position),
  axis,
  cos_edge: Math.cos(angle),
  overlap,
});

const mirroredInFloor = ({ apex, axis, angle }: Cone, height: number): Cone => ({
  apex: [apex[0], 2 * height - apex[1], apex[2]],
  axis: [axis[0], -axis[1], axis[2]],
  angle,
});

/** A plate's light goes from the light's image through the plate, and so through the ball that holds that. */
function plateCone(light: Light, plate: DrawnBody): Cone {
  const { origin, axes } = plate.shape.unrolled(plate.body, plate.center);
  const lamp = sourceFor(light, plate, [{ center: plate.center, radius: FAR_SUN * plate.radius }]);
  const image = addScaled(lamp.center, axes[2], -2 * dot(subtract(lamp.center, origin), axes[2]));
  const [toPlate, sine] = [subtract(plate.center, image), (plate.radius + lamp.radius) / distance(plate.center, image)];
  if (sine > 0.99) return allAround(image);
  return {
    apex: addScaled(image, normalize(toPlate), -lamp.radius / sine),
    axis: normalize(toPlate),
    angle: Math.asin(sine),
  };
}

/** The shaders' `LightBounds` for a light's direct light. */
export const directBounds = (scene: Scene, light: Light, cone: Cone = coneOf(light)): Fields => ({
  cone: coneFields(cone, scene),
  core_radius: light.type === 'distant' ? -1 : 0,
  smooth_beyond: NEVER,
});

/** The `LightBounds` for a light's light through a glass ball, which goes all round, but mostly along the focal line. */
export function refractedBounds(scene: Scene, light: Light, ball: DrawnBody): Fields {
  const [back, focus] = focalLine(light, ball, ball.body.material as Glass);
  return {
    cone: coneFields(allAround(back), scene),
    core_radius: FOCAL_CORE * ball.radius,
    smooth_beyond: ball.radius,
    focal_line: subtract(focus, back),
  };
}

/** The `LightBounds` for the light that a body reflects. No `reflector` means the floor. */
export function reflectedBounds(scene: Scene, light: Light, reflector?: DrawnBody): Fields {
  if (!reflector) return directBounds(scene, light, mirroredInFloor(coneOf(light), scene.floor?.height ?? 0));
  const cone = reflectedCone(light, reflector);
  const fromImage = (beam: Cone): Fields => ({ cone: coneFields(beam, scene), core_radius: 0, smooth_beyond: NEVER });
  if (reflector.shape.tag === 'PLATE') return fromImage(cone ?? plateCone(light, reflector));
  if (reflector.shape.tag === 'SHELL') {
    const [{ center, radius }, focused] = [focusOf(light, reflector), focusedCone(light, reflector)];
    // A nearly flat bowl has its focus far off, and the beam's own cone is then the closer fit.
    if (cone && light.type === 'spot' && cone.angle < NEARLY_FLAT * radians(light.angle)) return fromImage(cone);
    return { cone: coneFields(focused ?? cone ?? allAround(center), scene), core_radius: radius, smooth_beyond: NEVER };
  }
  return {
    cone: coneFields(cone ?? allAround(reflector.center), scene),
    // A mirror as large as a planet lights all of the haze over it alike.
    core_radius: !cone && reflector.radius > (scene.haze?.height ?? 0) ? -1 : 0,
    // Each point in haze also samples the light, and a wide light needs them all.
    smooth_beyond: isWide(light) ? NEVER : (cone ? 0 : NEAR_MIRROR) * reflector.radius,
  };
}

/** Does the beam end on a mirror or a metal, with nothing on its way that could scatter it? */
function endsOnMirror({ floor, haze }: Scene, light: Light, bodies: DrawnBody[]): boolean {
  const isBare = ({ body }: DrawnBody): boolean => !(scatters(body.material) || isDielectric(body.material));
  const isClear = ({ center, radius }: DrawnBody): boolean => !floor || center[1] - radius >= floor.height;
  if (haze || !beamOf(light)) return false;
  const lit = bodies.filter(mayShineOn(light, bodies));
  return lit.every(isBare) && lit.some((body) => isSphere(body) && isClear(body) && beamOnto(light, body));
}

/** The cones that hold a light's direct light, and those that hold its connected light. Undefined is anywhere. */
function conesOf(scene: Scene, light: Light, bodies: DrawnBody[], pairs: Pair[]): (Cone | undefined)[][] {
  const reflected = ({ body, transmits }: Pair): Cone | undefined =>
    !transmits && body !== FLOOR && isSphere(bodies[body]) ? reflectedCone(light, bodies[body]) : undefined;
  return [
    endsOnMirror(scene, light, bodies) ? [] : [beamOf(light)],
    pairs.length < MAX_CONES ? pairs.map(reflected) : [undefined],
  ];
}

/** A few cones hold all of a narrow spotlight's light, and outside them a pixel skips that light. */
export function lightCullingRecords(
  scene: Scene,
  bodies: DrawnBody[],
  pairs: Pair[][],
): { light_culling: Fields; spot_cones: Fields[] } {
  const spot_cones: Fields[] = [];
  const unbounded = [0, 0];
  for (const [index, light] of scene.lights.entries()) {
    for (const [half, cones] of conesOf(scene, light, bodies, pairs[index]).entries()) {
      const mask = [0, 0].with(half, 2 ** index);
      if (!cones.every((cone) => cone !== undefined)) unbounded[half] += 2 ** index;
      else spot_cones.push(...cones.map((cone) => ({ cone: coneFields(cone, scene), mask })));
    }
  }
  return { light_culling: { unbounded, cone_count: spot_cones.length }, spot_cones };
}
