// How one picture of a world is taken, and the uniforms that say so.

import { lensOf, type Size } from '../../scene/camera.ts';
import type { Passes } from '../device/pipelines.ts';
import { conventional, KINDS } from '../world/kinds.ts';
import type { World } from '../world/world.ts';
import type { Film } from './film.ts';
import { MIN_THROUGHPUT, sampleFields } from './sampling.ts';
import { reduced } from './size.ts';
import { Tiler } from './tiler.ts';

export interface Shot {
  world: World;
  passes: Passes;
  /** The size at which the picture is shown. */
  size: Size;
  /** The trace has this many times fewer pixels each way. With a stretch, even of 1, glints are laid on afterwards. */
  stretch?: number;
  /** The most specular events that a glint's path has. */
  order: number;
  /** True for the canvas or a PNG, which have Compare's split, the glare, and lights that are seen directly. */
  forDisplay: boolean;
  /** Compare's split, in place of the scene's own. */
  split?: number;
  /** The kinds of light that are traced, in place of the world's own. */
  kinds?: number;
  /** True for a preview's parts. Their paths take fewer branches, and their shadows' edges are filtered. */
  isPreview?: boolean;
  /** The film's name for the buffer that is to keep the picture's view, if any is. */
  view?: string;
}

/** A preview still follows the 4% that crown glass reflects, which may be all the colour that a tinted ball has. */
const PREVIEW_SAMPLE = { min_throughput: 0.006, shadow_filter: 0.35 };
/** The view is kept in f16, whose rounding would add up over more samples than this. */
const VIEW_SAMPLES = 9;

export const hasGlints = ({ kinds }: World): boolean => (kinds & KINDS.LAMP_IMAGES) !== 0;

export function writeSample(film: Film, { world, forDisplay, isPreview }: Shot, index: number): void {
  const shortcuts = isPreview ? PREVIEW_SAMPLE : { min_throughput: MIN_THROUGHPUT };
  film.write('this_sample', { ...sampleFields(world, index, forDisplay), ...shortcuts });
}

/** Sets the film up for a shot, and returns the tiler for the pixels that are traced. */
export function setUpShot(film: Film, shot: Shot): Tiler {
  const { world, size, stretch = 1, forDisplay } = shot;
  const { right, up, forward, pixelSize } = lensOf(world.scene.camera, size);
  const { exposure = 0, glare = 1, split = 0 } = world.scene.display ?? {};
  const [width, height] = [size.width / stretch, size.height / stretch];
  const kinds = (shot.kinds ?? world.kinds) & ~(forDisplay ? 0 : KINDS.LAMPS_IN_SIGHT);
  film.writeWorld(world);
  film.write('camera', {
    right,
    up,
    forward,
    pixel_size: pixelSize * stretch,
    size: [width, height],
    row_length: Math.ceil(width),
    stretch,
    white_point: forDisplay ? 2 ** -exposure : 0,
  });
  film.write('preview', { size: [width, height], stretch });
  film.write('display', {
    film_size: [film.size.width, film.size.height],
    kinds,
    conventional_kinds: conventional(kinds),
    glints: hasGlints(world),
    exposure: 2 ** exposure,
    glare,
    split: (shot.split ?? (forDisplay ? split : 0)) * width,
    lists_all_glints: !forDisplay,
    overlays_glints: shot.stretch !== undefined,
    // On a canvas that the browser will stretch, nine burnt-out pixels would be a white square.
    glint_ceiling: size.width < film.size.width ? 4 : 1e6,
    bounces: world.bounces,
    bounced_kinds: world.kinds & KINDS.SKY_LIGHT,
    view_samples: shot.view ? VIEW_SAMPLES : 0,
  });
  return new Tiler(film, reduced(size, stretch));
}
