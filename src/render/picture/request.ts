// What a picture is asked to be.

import type { Size } from '../../scene/camera.ts';
import type { Motion } from '../world/motion.ts';
import type { SceneSummary } from '../world/summary.ts';
import type { Kept } from './kept.ts';

/** What a picture is to be of, and on which film. */
export interface Request {
  summary: SceneSummary;
  size: Size;
  /** A capture has every sample of every pixel, and is not tone mapped. */
  use: 'capture' | 'png' | 'canvas';
  /** What has changed since the last picture. Without it, no preview is split. */
  motion?: Motion;
  kept?: Kept;
  /** The room that each path gets in a queue. */
  verticesPerPath?: number;
  /** True for a picture that is drawn before all the shaders are compiled. It has no photons, and only plain glints. */
  isProvisional?: boolean;
}

/** How well a picture is drawn. Each scale is a share of the film's width. */
export interface Quality {
  samples: number;
  scale: number;
  /** The scale of the canvas, at whose size glints and their glare are drawn. */
  screenScale: number;
  /** A split preview has the scales of its direct light and of the rest, and the cost of its pictures in a drag. */
  split?: { fine: number; coarse: number; cost: number };
  /** The most specular events that a glint's path has. */
  order: number;
  /** True if only some of the pairs of light and body are solved. */
  sampledPairs: boolean;
  /** The number of photons for the chained light, unless the film has more. */
  photons: number;
  /** True for a picture that only stands in for the finished one. */
  isPreview?: boolean;
}
