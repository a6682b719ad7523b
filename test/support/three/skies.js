// Environments from plain descriptions, for stage.js and photons.js. This file runs in Node and in the browser.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unit = (v) => v.map((value) => value / Math.hypot(...v));

/** three.js's direction for a place in an equirectangular image, whose rows go up. */
export function directionAt(u, v) {
  const [longitude, latitude] = [2 * Math.PI * (u - 0.5), Math.PI * (v - 0.5)];
  return [Math.cos(latitude) * Math.cos(longitude), Math.sin(latitude), Math.cos(latitude) * Math.sin(longitude)];
}

/** An even sky, with upright rectangles in it. A rectangle's `size` is its width and height at a distance of 1. */
export function radianceOf({ even = [0, 0, 0], panes = [] }) {
  const frames = panes.map((pane) => {
    const ahead = unit(pane.direction);
    const right = unit([-ahead[2], 0, ahead[0]]);
    return { ...pane, ahead, right, up: unit([0, 1, 0].map((value, n) => value - ahead[1] * ahead[n])) };
  });
  return (direction) =>
    frames.find(({ ahead, right, up, size }) => {
      const depth = dot(direction, ahead);
      return (
        2 * Math.abs(dot(direction, right)) < size[0] * depth && 2 * Math.abs(dot(direction, up)) < size[1] * depth
      );
    })?.radiance ?? even;
}

/** RGBA floats. A sky with small panes names a larger `width`. */
export function imageOf(sky) {
  const width = sky.width ?? 512;
  const [height, radiance] = [width / 2, radianceOf(sky)];
  const data = new Float32Array(4 * width * height).fill(1);
  for (let n = 0; n < width * height; n++) {
    data.set(radiance(directionAt(((n % width) + 0.5) / width, (Math.floor(n / width) + 0.5) / height)), 4 * n);
  }
  return { data, width, height };
}

export const EVEN_SKY = { even: [1, 0.8, 0.5] };
export const SUNNY = {
  width: 1024,
  even: [0.1, 0.15, 0.25],
  panes: [{ direction: [-3, 3, 1], size: [0.012, 0.012], radiance: [22000, 19000, 15000] }],
};
export const WINDOW = {
  even: [0.1, 0.1, 0.1],
  panes: [{ direction: [2, 1.7, -2], size: [0.6, 0.4], radiance: [12, 13, 14] }],
};
