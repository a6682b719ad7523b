// The animation of the README, and of the page without WebGPU: the pointer drags the opening scene's light to and fro.

import type { Browser } from 'playwright-core';
import sharp from 'sharp';
import { lensOf, type Pixel, project } from '../src/scene/camera.ts';
import { lightPlace } from '../src/scene/edits.ts';
import { driftedLight, OPENING } from '../src/scene/presets/opening.ts';
import { refined } from './refined.ts';

const SIZE = { width: 640, height: 360 };
const FRAMES = 18;
const FRAME_MS = 85;
/** The share of each frame's samples that is waited for. In motion, the rest would not be seen. */
const ENOUGH = 0.25;
const STYLE = `#side, footer, #panel, #invitation, #refinement, #ties, .handle:not(:first-child) {
  display: none !important
}`;

const lightAt = (phase: number): Pixel =>
  project(lensOf(OPENING.camera, SIZE), lightPlace(OPENING, driftedLight(phase))) as Pixel;

export async function recordDrag(browser: Browser, url: string, path: string): Promise<void> {
  const page = await browser.newPage({ viewport: SIZE });
  page.setDefaultTimeout(0);
  await page.goto(`${url}#preset=opening`);
  await page.waitForFunction('window.alhazen');
  await page.addStyleTag({ content: STYLE });
  // With the header hidden, the handle moves onto the light in the next frame.
  await page.evaluate('new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame))');
  await page.mouse.move(...lightAt(0));
  await page.mouse.down();
  const frames: Buffer[] = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    // From one end of the light's drift to the other.
    await page.mouse.move(...lightAt(frame / (FRAMES - 1) / 2 - 0.25));
    await page.evaluate('new Promise(requestAnimationFrame).then(() => alhazen.load(alhazen.scene()))');
    await refined(page, ENOUGH);
    frames.push(await page.screenshot());
  }
  await page.close();
  const thereAndBack = [...frames, ...frames.slice(1, -1).reverse()];
  await sharp(thereAndBack, { join: { animated: true } })
    .webp({ quality: 92, delay: thereAndBack.map(() => FRAME_MS), loop: 0 })
    .toFile(path);
  console.log(path);
}
