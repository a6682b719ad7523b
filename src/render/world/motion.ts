// What has changed from one picture to the next, and so which parts of the earlier one are still true.

import type { SceneSummary } from './summary.ts';

/** `other` is any change but that of the lights alone, or of the camera alone. */
export type Motion = 'lights' | 'camera' | 'other';

/** Glare is laid over a picture, and is no part of what it keeps. */
const textWithout = ({ scene, bodies }: SceneSummary, part: 'lights' | 'camera'): string =>
  JSON.stringify({ ...scene, [part]: undefined, display: { ...scene.display, glare: undefined } }) +
  bodies.map(({ kind, index }) => kind + index);

/** Are two scenes the same, but for this part? The camera also decides which bodies are drawn. */
export const isSameBut = (part: 'lights' | 'camera', a: SceneSummary, b: SceneSummary | undefined): boolean =>
  b !== undefined && a.map === b.map && textWithout(a, part) === textWithout(b, part);

export const motionOf = (now: SceneSummary, before: SceneSummary | undefined): Motion =>
  (['lights', 'camera'] as const).find((part) => isSameBut(part, now, before)) ?? 'other';
