// What a glass ball and a bubble cost, beside a mirror ball in their place.

import type { Gpu } from '../src/render/device/gpu.ts';
import { summarize } from '../src/render/world/summary.ts';
import { resting, SILVER } from '../src/scene/presets/props.ts';
import { DEFAULT_SCENE } from '../src/scene/presets.ts';
import type { Material, Scene } from '../src/scene/schema.ts';
import { frameTimes, SMALL } from './frames.ts';
import { photonRows } from './photons.ts';
import { figure, type Row, times } from './timing.ts';

const CLEAR: Material = { type: 'glass', ior: 1.5168 };
const FILM: Material = { type: 'film', ior: 1.33 };

/** One ball on a floor, under one lamp. */
const lone = (material: Material): Scene => ({
  ...DEFAULT_SCENE,
  camera: { position: [2.5, 4, 6], target: [0.6, 0.4, 0], fovY: 36 },
  floor: { height: 0, albedo: [0.7, 0.7, 0.7] },
  lights: [{ type: 'point', position: [-6, 5, -1], color: [1, 1, 1], intensity: 120 }],
  spheres: [resting(0, 0, 1, material)],
});

function inDefault(material: Material): Scene {
  const largest = DEFAULT_SCENE.spheres.reduce((a, b) => (b.radius > a.radius ? b : a));
  return {
    ...DEFAULT_SCENE,
    spheres: DEFAULT_SCENE.spheres.map((ball) => (ball === largest ? { ...ball, material } : ball)),
  };
}

export async function glassRows(gpu: Gpu, signal: AbortSignal): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [place, sceneWith] of [
    ['as the largest ball in `default`', inDefault],
    ['alone on a floor', lone],
  ] as const) {
    const summaries = [SILVER, CLEAR, { ...CLEAR, abbe: 64.2 }, { ...FILM, thickness: 500 }, FILM].map((material) =>
      summarize(sceneWith(material), 'all'),
    );
    const [mirror, clear, dispersive, bubble, colorless] = await frameTimes(
      gpu,
      summaries.map((summary) => [summary, SMALL]),
      6,
      signal,
      'sample',
    );
    const detail = (ms: number): string =>
      `${figure(ms)} ms at ${SMALL.width}×${SMALL.height}, over ${figure(mirror)} ms`;
    rows.push(
      {
        measure: `Sample with a glass ball over a mirror ball, ${place}`,
        target: '≤ 3×, aim 1.5×',
        result: times(clear / mirror),
        detail: detail(clear),
      },
      {
        measure: `Likewise with dispersion, ${place}`,
        target: '≤ 4×, aim 2×',
        result: times(dispersive / mirror),
        detail: detail(dispersive),
      },
      {
        measure: `Sample with a bubble over a glass ball, ${place}`,
        target: '≤ 1×',
        result: times(bubble / clear),
        detail: `${figure(bubble)} ms, over ${figure(clear)} ms; without interference: ${times(colorless / clear)}`,
      },
    );
  }
  return [...rows, ...(await photonRows(gpu, 'a glass ball', signal, lone(CLEAR), 'refracted'))];
}
