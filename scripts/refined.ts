import type { Page } from 'playwright-core';

/** Waits until this share of the picture's samples is on the canvas. Its first picture must be there already. */
export async function refined(page: Page, share: number): Promise<void> {
  await page.waitForFunction(`document.querySelector('#refinement').value >= ${share}`, null, { polling: 200 });
}
