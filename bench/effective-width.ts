// Effective width: how sharp a preview looks, with blur, noise, lag and ghosts all counted.

/** A picture in 8-bit RGBA. */
export interface Pixels {
  width: number;
  height: number;
  data: ArrayLike<number>;
}

/** The RMS difference of two pictures of one size, in levels of 255. */
export function rmsLevels(a: Pixels, b: Pixels): number {
  let squares = 0;
  for (let at = 0; at < a.data.length; at++) if (at % 4 < 3) squares += (a.data[at] - b.data[at]) ** 2;
  return Math.sqrt(squares / (3 * a.width * a.height));
}

/** The picture, point sampled at this width and stretched back bilinearly. */
function resampled({ width, height, data }: Pixels, smallWidth: number): Pixels {
  const step = width / smallWidth;
  /** For each pixel along an axis: the two pixels that were sampled on either side of it, and the second's weight. */
  const taps = (length: number): number[][] =>
    Array.from({ length }, (_, pixel) => {
      const place = Math.max((pixel + 0.5) / step - 0.5, 0);
      const sampled = (index: number): number => Math.min(Math.floor((index + 0.5) * step), length - 1);
      return [sampled(Math.floor(place)), sampled(Math.floor(place) + 1), place % 1];
    });
  const [columns, result] = [taps(width), new Float32Array(data.length)];
  for (const [y, [top, bottom, down]] of taps(height).entries()) {
    for (const [x, [left, right, across]] of columns.entries()) {
      for (let channel = 0; channel < 3; channel++) {
        const inRow = (row: number): number =>
          (1 - across) * data[4 * (row * width + left) + channel] + across * data[4 * (row * width + right) + channel];
        result[4 * (y * width + x) + channel] = (1 - down) * inRow(top) + down * inRow(bottom);
      }
    }
  }
  return { width, height, data: result };
}

/** The width at which the finished picture, point sampled and stretched back, is as far from itself as the preview is. */
export function effectiveWidth(preview: Pixels, finished: Pixels): number {
  const error = rmsLevels(preview, finished);
  let [low, high] = [4, finished.width];
  while (high / low > 1.01) {
    const middle = Math.sqrt(low * high);
    if (rmsLevels(resampled(finished, middle), finished) > error) low = middle;
    else high = middle;
  }
  return Math.sqrt(low * high);
}
