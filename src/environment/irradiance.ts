// What an image gives a matte surface that nothing shades.

import { add, dot, type Vec3, type Vector } from '../optics/vector.ts';
import { blank, directionAt, type Panorama, resampled, type Texel, texelsOf } from './panorama.ts';

/** Of a map. Its first and last rows lie on the poles, so that a floor's value is not interpolated. */
const SIZE = { width: 32, height: 17 };

/** Irradiance over π: the radiance of a white surface with this normal. */
function meanRadiance({ data }: Panorama, texels: Texel[], normal: Vec3): Vector {
  const mean: Vector = [0, 0, 0];
  for (const { at, direction, solidAngle } of texels) {
    const weight = (Math.max(dot(direction, normal), 0) * solidAngle) / Math.PI;
    for (let channel = 0; channel < 3; channel++) mean[channel] += weight * data[at + channel];
  }
  return mean;
}

/** `meanRadiance` for each normal: from the whole image, and from the half that a floor leaves visible. */
export function irradianceMaps(image: Panorama): { whole: Panorama; aboveHorizon: Panorama } {
  const { width, height } = SIZE;
  // Rows are the finer, because a floor is sensitive to the elevation of light near the horizon.
  const small = resampled(image, 32, 128);
  const [above, below] = [[...texelsOf(small, 0, small.height / 2)], [...texelsOf(small, small.height / 2)]];
  const [whole, aboveHorizon] = [blank(width, height), blank(width, height)];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const normal = directionAt((x + 0.5) / width, y / (height - 1));
      const upper = meanRadiance(small, above, normal);
      aboveHorizon.data.set(upper, at);
      whole.data.set(add(meanRadiance(small, below, normal), upper), at);
    }
  }
  return { whole, aboveHorizon };
}
