// The gallery's pictures, one for each preset.

import { mkdirSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import sharp from 'sharp';
import { PRESETS } from '../src/scene/presets.ts';
import { refined } from './refined.ts';

const FOLDER = 'public/thumbnails';
const SIZE = { width: 320, height: 180 };
/** At this size a part of the samples is enough, and scenes with many bounces would take minutes for the rest. */
const ENOUGH = 0.25;
const STYLE = 'body > :not(#stage), #stage > :not(canvas) { visibility: hidden !important }';

export async function takeThumbnails(browser: Browser, url: string, names: string[]): Promise<void> {
  mkdirSync(FOLDER, { recursive: true });
  const page = await browser.newPage({ viewport: SIZE });
  page.setDefaultTimeout(0);
  await page.goto(`${url}#preset=default`);
  await page.waitForFunction('window.alhazen');
  for (const name of names) {
    await page.evaluate((scene) => window.alhazen?.load(scene), PRESETS.get(name)?.scene);
    await refined(page, ENOUGH);
    const path = `${FOLDER}/${name}.webp`;
    await sharp(await page.screenshot({ style: STYLE }))
      .webp({ quality: 84, smartSubsample: true })
      .toFile(path);
    console.log(path);
  }
  await page.close();
}
