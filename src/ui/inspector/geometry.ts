// The selected light and sphere with the camera, solved by the twin.

import { legTo, reducedLength } from '../../library/legs.ts';
import { divergence } from '../../optics/radiometry.ts';
import { type AlhazenEnd, end, ON_SURFACE, solve } from '../../optics/solver.ts';
import { addScaled, angleBetween, normalize, type Vector } from '../../optics/vector.ts';
import { lightEnd } from '../../scene/edits.ts';
import type { Light, Sphere } from '../../scene/schema.ts';

export interface Geometry {
  light: Light;
  sphere: Sphere;
  source: AlhazenEnd;
  observer: AlhazenEnd;
  /** The paper's three numbers. */
  c: number;
  b: number;
  thetaObs: number;
  /** Undefined where the sphere hides the reflection. */
  path?: {
    normal: Vector;
    point: Vector;
    toSource: Vector;
    toObserver: Vector;
    incidence: number;
    emission: number;
    length: number;
    divergence: number;
  };
}

/** The geometry, or the reason why there is none. */
export function geometryOf(sphere: Sphere, light: Light, position: Vector): Geometry | string {
  const { center, radius } = sphere;
  const [source, observer] = [lightEnd(light, sphere), end(position, center, radius)];
  if (source.clearance <= ON_SURFACE) return 'The light is inside the sphere.';
  if (observer.clearance <= ON_SURFACE) return 'The camera is inside the sphere.';
  const [c, b] = [Math.min(1 - source.clearance, 1), Math.min(1 - observer.clearance, 1)];
  const geometry = {
    light,
    sphere,
    source,
    observer,
    c,
    b,
    thetaObs: Math.PI / 2 - angleBetween(source.direction, observer.direction),
  };
  const { normal, visible } = solve(source, observer);
  if (!visible) return geometry;

  const point = addScaled(center, normal, radius);
  const distant = light.type === 'distant';
  const incoming = legTo({ vector: distant ? normalize(light.direction) : light.position, distant }, point);
  const outgoing = legTo({ vector: position, distant: false }, point);
  const [incidence, emission] = [incoming, outgoing].map(({ direction }) => angleBetween(direction, normal));
  const path = {
    normal,
    point,
    toSource: incoming.direction,
    toObserver: outgoing.direction,
    incidence,
    emission,
    length: incoming.length + outgoing.length,
    divergence: divergence(reducedLength(incoming, outgoing) / radius, Math.cos(Math.max(incidence, emission))),
  };
  return { ...geometry, path };
}
