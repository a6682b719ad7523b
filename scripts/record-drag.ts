// The README's animation: the pointer drags the ring preset's light, and each frame is a finished picture.

import type { Browser } from 'playwright-core';
import sharp from 'sharp';

const SIZE = { width: 720, height: 405 };
const FRAMES = 18;
const FRAME_MS = 70;
const STYLE = '#side, footer, #panel, #invitation, #refinement { display: none !important }';

export async function recordDrag(browser: Browser, url: string, path: string): Promise<void> {
  const page = await browser.newPage({ viewport: SIZE });
  await page.goto(`${url}#preset=ring`);
  await page.waitForFunction('window.alhazen');
  await page.addStyleTag({ content: STYLE });
  const grip = await page.locator('.handle.light').first().boundingBox();
  if (!grip) throw new Error('The ring preset shows no light to drag');
  const [x, y] = [grip.x + grip.width / 2, grip.y + grip.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const frames: Buffer[] = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    const eased = (1 - Math.cos((Math.PI * frame) / (FRAMES - 1))) / 2;
    await page.mouse.move(x + 0.7 * (SIZE.width - 2 * x) * eased, y);
    await page.evaluate('new Promise(requestAnimationFrame).then(alhazen.finished)');
    frames.push(await page.screenshot());
  }
  await page.close();
  const thereAndBack = [...frames, ...frames.slice(1, -1).reverse()];
  await sharp(thereAndBack, { join: { animated: true } })
    .webp({ quality: 85, delay: thereAndBack.map(() => FRAME_MS), loop: 0 })
    .toFile(path);
  console.log(path);
}
