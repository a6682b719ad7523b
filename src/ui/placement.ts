// Where markers and labels go in the picture, so that they neither cover the controls nor hide under them.

import { vec3 } from 'gl-matrix';
import { subtract, type Vector } from '../optics/vector.ts';
import { type Lens, type Pixel, project, type Size } from '../scene/camera.ts';

/** In the picture's pixels. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const HANDLE = { width: 40, height: 40 };
/** From a handle's middle to its label, or to the picture's edge. */
const CLEARANCE = 22;
const STEP = 4;

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** By default, of a handle. */
export const boxAround = ([x, y]: Pixel, { width, height }: Size = HANDLE): Box => ({
  left: x - width / 2,
  top: y - height / 2,
  right: x + width / 2,
  bottom: y + height / 2,
});

export const isCovered = (box: Box, obstacles: Box[]): boolean => obstacles.some((obstacle) => overlap(box, obstacle));

function isFree(box: Box, picture: Size, obstacles: Box[]): boolean {
  const isInside = box.left >= 0 && box.top >= 0 && box.right <= picture.width && box.bottom <= picture.height;
  return isInside && !isCovered(box, obstacles);
}

/** The middle of the free box of this size that is nearest to a pixel. Undefined if the picture has no room for one. */
export function freePixelNear([x, y]: Pixel, picture: Size, obstacles: Box[], size: Size = HANDLE): Pixel | undefined {
  // Along each axis, that box either stays where it is or touches an edge. Half a pixel keeps rounding out of it.
  const [across, down] = [size.width / 2 + 0.5, size.height / 2 + 0.5];
  const xs = [
    x,
    across,
    picture.width - across,
    ...obstacles.flatMap((box) => [box.left - across, box.right + across]),
  ];
  const ys = [y, down, picture.height - down, ...obstacles.flatMap((box) => [box.top - down, box.bottom + down])];
  const away = (pixel: Pixel): number => Math.hypot(pixel[0] - x, pixel[1] - y);
  return xs
    .flatMap((column) => ys.map((row): Pixel => [column, row]))
    .filter((pixel) => isFree(boxAround(pixel, size), picture, obstacles))
    .sort((a, b) => away(a) - away(b))[0];
}

/** A point's pixel, if that is within the picture. */
export function pixelInView(lens: Lens, point: Vector): Pixel | undefined {
  const pixel = project(lens, point);
  return pixel && pixel[0] >= 0 && pixel[0] <= lens.width && pixel[1] >= 0 && pixel[1] <= lens.height
    ? pixel
    : undefined;
}

/** The angle at which a point lies from the picture's middle, clockwise from the right. It may be behind the camera. */
export function bearingOf(lens: Lens, point: Vector): number {
  const offset = subtract(point, lens.position);
  return Math.atan2(-vec3.dot(offset, lens.up), vec3.dot(offset, lens.right));
}

/** The farthest free place from the picture's middle on a bearing, for the handle of something that is out of view. */
export function edgePixel(picture: Size, bearing: number, obstacles: Box[]): Pixel {
  const [halfWidth, halfHeight] = [picture.width / 2, picture.height / 2];
  const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
  const at = (range: number): Pixel => [halfWidth + range * cos, halfHeight + range * sin];
  const edge = Math.min((halfWidth - CLEARANCE) / Math.abs(cos), (halfHeight - CLEARANCE) / Math.abs(sin));
  for (let range = edge; range > 0; range -= STEP) {
    if (isFree(boxAround(at(range)), picture, obstacles)) return at(range);
  }
  return at(0);
}

/** The middle of a handle's label: to its right, to its left, below or above, whichever is free first. */
export function labelPixel([x, y]: Pixel, label: Size, picture: Size, obstacles: Box[]): Pixel | undefined {
  const [across, down] = [CLEARANCE + label.width / 2, CLEARANCE + label.height / 2];
  const sides: Pixel[] = [
    [x + across, y],
    [x - across, y],
    [x, y + down],
    [x, y - down],
  ];
  return sides.find((side) => isFree(boxAround(side, label), picture, obstacles));
}
