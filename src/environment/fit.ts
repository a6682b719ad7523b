// The gradient sky that is most like an image, for where the image cannot go. The horizon's colour is that of the
// image's dimmer side, the glow is a least-squares fit to what its brighter side adds, and the zenith makes up the
// irradiance on a floor.

import { addScaled, dot, length, normalize, type Vector } from '../optics/vector.ts';
import type { Lighting } from '../scene/built-in-images.ts';
import { luminance, type Panorama, resampled, type Texel, texelsOf } from './panorama.ts';

/** The sine of the elevation below which a direction counts as the horizon. */
const BAND = 0.25;

// The weights of a sky's horizon and glow in a direction above the horizon, as in the sky's shader.
const horizonWeight = ({ direction }: Texel): number => (1 - direction[1]) ** 4;
const glowWeight = ({ direction }: Texel, glow: Vector): number =>
  (0.3 + 0.7 * (0.5 + 0.5 * dot(direction, glow)) ** 6) / (1 + 16 * direction[1]) ** 2;

const integral = (texels: Texel[], term: (texel: Texel) => number): number =>
  texels.reduce((sum, texel) => sum + term(texel) * texel.solidAngle, 0);

export function fitSky(image: Panorama): Lighting['sky'] {
  const small = resampled(image, 32, 64);
  const upper = [...texelsOf(small, 0, small.height / 2)];
  const band = upper.filter(({ direction }) => direction[1] < BAND);
  const brightSide = band.reduce(
    (sum: Vector, { at, direction: [x, , z] }) => addScaled(sum, [x, 0, z], luminance(small.data, at)),
    [0, 0, 0],
  );
  const direction: Vector = length(brightSide) > 0 ? normalize(brightSide) : [0, 0, -1];
  const [near, far] = [1, -1].map((side) => band.filter((texel) => side * dot(texel.direction, direction) > 0));
  const irradiance = (term: (texel: Texel) => number): number =>
    integral(upper, (texel) => term(texel) * texel.direction[1]);

  const channels = [0, 1, 2].map((channel) => {
    const value = ({ at }: Texel): number => small.data[at + channel];
    const horizon = integral(far, value) / integral(far, () => 1);
    const residual = integral(near, (texel) => (value(texel) - horizon) * glowWeight(texel, direction));
    const glow = Math.max(residual, 0) / integral(near, (texel) => glowWeight(texel, direction) ** 2);
    const wanted = irradiance(value);
    const low = irradiance((texel) => horizon * horizonWeight(texel) + glow * glowWeight(texel, direction));
    if (low > wanted) return [0, (horizon * wanted) / low, (glow * wanted) / low];
    return [(wanted - low) / irradiance((texel) => 1 - horizonWeight(texel)), horizon, glow];
  });
  const [zenith, horizon, color] = [0, 1, 2].map((part) => channels.map((fitted) => fitted[part]) as Vector);
  return { zenith, horizon, glow: { direction, color } };
}
