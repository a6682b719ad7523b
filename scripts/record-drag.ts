// The README's animation: the pointer drags the ring preset's light by its foot, and each frame is a finished picture.

import type { Browser } from 'playwright-core';
import sharp from 'sharp';
import { lensOf, type Pixel, project } from '../src/scene/camera.ts';
import { RING } from '../src/scene/presets/caustics.ts';

const SIZE = { width: 720, height: 405 };
const SWEEP = 2.6;
const FRAMES = 24;
const FRAME_MS = 70;
const STYLE = '#side, footer, #panel, #invitation, #refinement { display: none !important }';

/** The light's foot, once it has gone this many radians round the ring. */
function footAfter(turn: number): Pixel {
  const [x, , z] = 'position' in RING.lights[0] ? RING.lights[0].position : [0, 0, 0];
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return project(lensOf(RING.camera, SIZE), [x * cos - z * sin, 0, x * sin + z * cos]) as Pixel;
}

export async function recordDrag(browser: Browser, url: string, path: string): Promise<void> {
  const page = await browser.newPage({ viewport: SIZE });
  await page.goto(`${url}#preset=ring`);
  await page.waitForFunction('window.alhazen');
  await page.addStyleTag({ content: STYLE });
  await page.locator('.handle.light').first().focus();
  await page.mouse.move(...footAfter(0));
  await page.mouse.down();
  const frames: Buffer[] = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    const eased = (1 - Math.cos((Math.PI * frame) / (FRAMES - 1))) / 2;
    await page.mouse.move(...footAfter(SWEEP * eased));
    await page.evaluate('new Promise(requestAnimationFrame).then(alhazen.finished)');
    frames.push(await page.screenshot());
  }
  await page.close();
  const thereAndBack = [...frames, ...frames.slice(1, -1).reverse()];
  await sharp(thereAndBack, { join: { animated: true } })
    .webp({ quality: 92, delay: thereAndBack.map(() => FRAME_MS), loop: 0 })
    .toFile(path);
  console.log(path);
}
