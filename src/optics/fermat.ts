// By Fermat's principle, a specular point is where the length of the path is stationary. This is one step of
// Newton's method towards it, on any convex mirror. Coordinates are local: x and y are tangents, and z is the normal.

/** The unit direction from the point to one end of the path. */
export interface LocalLeg {
  x: number;
  y: number;
  z: number;
  /** 0 for a distant end. */
  inverseLength: number;
}

/** The mirror's second fundamental form: the identity over its radius, for a sphere. */
export interface Curvature {
  xx: number;
  xy: number;
  yy: number;
}

export interface NewtonStep {
  /** How far to move the point along each tangent. */
  x: number;
  y: number;
  /** At the specular point, the irradiance relative to a flat mirror's: the ratio of the Hessians' determinants. */
  divergence: number;
}

/** Given `out`, it allocates nothing. */
export function newtonStep(
  a: LocalLeg,
  b: LocalLeg,
  curvature: Curvature,
  out: NewtonStep = { x: 0, y: 0, divergence: 0 },
): NewtonStep {
  // The length's gradient is −(a + b). At grazing incidence that sum cancels along a − b, so that component is
  // recovered from the cosines, by (a + b) · (a − b) = 0.
  const apartX = a.x - b.x;
  const apartY = a.y - b.y;
  const apart2 = apartX * apartX + apartY * apartY;
  const sumX = a.x + b.x;
  const sumY = a.y + b.y;
  const correction = apart2 > 1 ? ((b.z + a.z) * (b.z - a.z) - sumX * apartX - sumY * apartY) / apart2 : 0;
  const descentX = sumX + correction * apartX;
  const descentY = sumY + correction * apartY;

  // The Hessian is that of a flat mirror, plus a term for the curvature.
  const flatXX = (a.y * a.y + a.z * a.z) * a.inverseLength + (b.y * b.y + b.z * b.z) * b.inverseLength;
  const flatYY = (a.x * a.x + a.z * a.z) * a.inverseLength + (b.x * b.x + b.z * b.z) * b.inverseLength;
  const flatXY = -a.x * a.y * a.inverseLength - b.x * b.y * b.inverseLength;
  const cosines = Math.abs(a.z) + Math.abs(b.z);
  const xx = flatXX + cosines * curvature.xx;
  const xy = flatXY + cosines * curvature.xy;
  const yy = flatYY + cosines * curvature.yy;
  const inverse = 1 / (xx * yy - xy * xy || Number.POSITIVE_INFINITY);
  out.x = (yy * descentX - xy * descentY) * inverse;
  out.y = (xx * descentY - xy * descentX) * inverse;
  out.divergence = Math.max((flatXX * flatYY - flatXY * flatXY) * inverse, 0);
  return out;
}
