// The mean colour of a material's map, which stands for the whole of it in a ball's optics.

import { Color, DataUtils, HalfFloatType, SRGBColorSpace, type Texture } from 'three';

/** An image is sampled on this grid. Its sides are primes, so that it does not fall in step with a pattern. */
const [COLUMNS, ROWS] = [61, 59];

interface Pixels {
  data: ArrayLike<number>;
  width: number;
  height: number;
}

/** A video is read this often, in ms, since each reading waits for the GPU. */
const VIDEO_INTERVAL = 500;

const WHITE = new Color();
const means = new WeakMap<Texture, { version: number; mean: Color | undefined }>();

/** Throws if the image is none that a canvas can read, such as a compressed one or a render target. */
function drawn(image: CanvasImageSource): Pixels {
  const canvas = new OffscreenCanvas(COLUMNS, ROWS);
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  // Smoothing would average sRGB values, and not linear ones.
  context.imageSmoothingEnabled = false;
  context.drawImage(image, 0, 0, COLUMNS, ROWS);
  return context.getImageData(0, 0, COLUMNS, ROWS);
}

function meanOf(texture: Texture): Color {
  const image = texture.image as Pixels & CanvasImageSource;
  const { data, width, height } = image.data ? image : drawn(image);
  const channels = data.length / (width * height);
  const isBytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray;
  const decode = (value: number): number =>
    isBytes ? value / 255 : texture.type === HalfFloatType && image.data ? DataUtils.fromHalfFloat(value) : value;
  const [sum, texel] = [new Color(0), new Color()];
  let weights = 0;
  for (let row = 0.5; row < ROWS; row++) {
    // A map wraps a sphere by latitude and longitude, so its first and last rows cover little.
    const weight = Math.sin((Math.PI * row) / ROWS);
    for (let column = 0.5; column < COLUMNS; column++) {
      const at = channels * (width * Math.floor((row * height) / ROWS) + Math.floor((column * width) / COLUMNS));
      texel.fromArray([0, 1, 2].map((n) => (n < channels ? decode(data[at + n]) : 0)));
      if (texture.colorSpace === SRGBColorSpace) texel.convertSRGBToLinear();
      sum.add(texel.multiplyScalar(weight));
      weights += weight;
    }
  }
  return sum.multiplyScalar(1 / weights);
}

/** White for no map, or one that has not loaded. Undefined for one that cannot be read. */
export function textureMean(texture: Texture | null | undefined): Color | undefined {
  if (!texture?.image) return WHITE;
  const version =
    'isVideoTexture' in texture && texture.version > 0 ? -Math.floor(Date.now() / VIDEO_INTERVAL) : texture.version;
  if (means.get(texture)?.version !== version) {
    let mean: Color | undefined;
    try {
      mean = meanOf(texture);
    } catch {
      // The caller tells the user.
    }
    means.set(texture, { version, mean });
  }
  return means.get(texture)?.mean;
}
