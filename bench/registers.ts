// How well the presets' shaders fit a real GPU. These are one compiler's counts, and no frame rate.

import { readFileSync } from 'node:fs';
import { shaderOf } from '../src/render/device/pipelines.ts';
import { linkPass } from '../src/render/device/shader.ts';
import { passesFor } from '../src/render/picture/quality.ts';
import { summarize } from '../src/render/world/summary.ts';
import { PRESETS } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { openRadv, type Statistics } from './radv.ts';
import type { Row } from './timing.ts';

type Counted = Statistics & { name: string };

export async function registerRows(): Promise<Row[]> {
  let count: (code: string) => Statistics;
  try {
    count = openRadv(linkPass('fullscreen').code);
  } catch (error) {
    return [{ measure: 'Registers', result: 'not counted', detail: (error as Error).message }];
  }
  const known = new Map<string, Statistics>();
  const shadersOf = (preset: string, isProvisional = false): Counted[] => {
    const summary = summarize(PRESETS.get(preset)?.scene as Scene, 'all');
    return passesFor({ summary, size: { width: 1920, height: 1080 }, use: 'canvas', isProvisional }).map((pass) => {
      const { code } = shaderOf(pass, summary.features);
      if (!known.has(code)) known.set(code, count(code));
      return { ...(known.get(code) as Statistics), name: `\`${pass}\` in \`${preset}\`` };
    });
  };
  const heaviestRow = (where: string, shaders: Counted[], target: string): Row => ({
    measure: `Live registers of the heaviest shader in ${where}, by AMD’s compiler`,
    result: String(Math.max(...shaders.map(({ live }) => live))),
    target,
    detail: shaders
      .toSorted((a, b) => b.live - a.live)
      .slice(0, 4)
      .map(({ name, live, waves }) => `${name}: ${live}, ${waves} waves`)
      .join('; '),
  });
  const sum = (shaders: Counted[], field: keyof Statistics): string =>
    String(shaders.reduce((total, shader) => total + shader[field], 0));
  const [opening, first] = [shadersOf('opening'), shadersOf('opening', true)];
  const all = [...PRESETS.keys()].flatMap((preset) => shadersOf(preset));
  const plain = count(readFileSync('bench/plain_tracer.wgsl', 'utf8'));
  return [
    heaviestRow('`opening`', opening, '≤ 128, aim 96'),
    heaviestRow('any preset', all, '≤ 168, aim 128'),
    { measure: 'Those of the plain tracer', result: String(plain.live), detail: `${plain.waves} waves` },
    {
      measure: 'Spilled registers',
      result: sum(all, 'spilled'),
      target: '0',
      detail: `in ${known.size} shaders; a path keeps up to ${Math.max(...all.map(({ scratch }) => scratch))} B of arrays in memory`,
    },
    {
      measure: 'Instructions compiled before `opening`’s first picture',
      result: sum(first, 'instructions'),
      target: '≤ 7,000, aim 4,000',
      detail: `in ${first.length} shaders; all its ${opening.length} have ${sum(opening, 'instructions')}`,
    },
  ];
}
