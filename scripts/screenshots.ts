// npm run screenshots: retakes the pictures in docs/images, and the gallery's thumbnails. Name some pictures to retake
// only those: `drag` is the animation, `thumbnails` is all the thumbnails, and `thumbnails/ring` is one.

import { PRESETS } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { launch } from './chromium.ts';
import { recordDrag } from './record-drag.ts';
import { serve } from './serve.ts';
import { takeThumbnails } from './thumbnails.ts';

interface Picture {
  preset: string;
  width: number;
  /** A selector for what to hide. */
  hide?: string;
  key?: string;
  change?(scene: Scene): Partial<Scene>;
}

const CONTROLS = '#side, footer, #panel, #handles, #invitation, #refinement, #scene-notices';
const bare = (preset: string, width: number, change?: Picture['change']): Picture => ({
  preset,
  width,
  hide: CONTROLS,
  change,
});

const PICTURES: Record<string, Picture> = {
  inspector: { preset: 'ring', width: 1120, key: 'i' },
  compare: bare('default', 960, () => ({ display: { split: 0.47 } })),
  reflected: bare('default', 640, () => ({ display: { layer: 'reflected', exposure: 0.5 } })),
  sized: bare('default', 640, ({ lights }) => ({
    lights: lights.with(0, { ...lights[0], radius: 0.45 } as Scene['lights'][number]),
  })),
  environment: bare('default', 640, () => ({ lights: [], environment: { image: 'sunset', intensity: 0.4 } })),
  'fairy-lights': bare('fairy-lights', 800),
  bubbles: bare('bubbles', 480),
  touching: bare('touching', 640),
  field: bare('field', 640),
  'dark-room': bare('dark-room', 640),
  titan: bare('titan', 640),
  cup: bare('cup', 480),
  'burning-mirror': bare('burning-mirror', 480),
  'in-a-row': bare('in-a-row', 640),
  marbles: bare('marbles', 480),
  'burning-glass': bare('burning-glass', 480),
  rainbow: bare('rainbow', 480),
  shore: bare('shore', 400),
  adjacency: bare('adjacency', 400),
};

const wanted = process.argv.slice(2);
const isWanted = (name: string): boolean => wanted.length === 0 || wanted.includes(name);
const server = await serve();
const browser = await launch();
try {
  const thumbnails = [...PRESETS.keys()].filter((name) => isWanted('thumbnails') || isWanted(`thumbnails/${name}`));
  if (thumbnails.length > 0) await takeThumbnails(browser, server.url, thumbnails);
  if (isWanted('drag')) await recordDrag(browser, server.url, 'docs/images/drag.webp');
  for (const [name, { preset, width, hide, key, change }] of Object.entries(PICTURES)) {
    const scene = PRESETS.get(preset)?.scene;
    if (!scene || !isWanted(name)) continue;
    const page = await browser.newPage({ viewport: { width, height: (width * 9) / 16 } });
    await page.goto(`${server.url}#preset=${preset}`);
    await page.waitForFunction('window.alhazen');
    await page.evaluate((value) => window.alhazen?.load(value), { ...scene, ...change?.(scene) });
    if (key) await page.keyboard.press(key);
    await page.evaluate('alhazen.finished()');
    await page.screenshot({
      path: `docs/images/${name}.jpg`,
      quality: 90,
      style: hide && `${hide} { display: none !important }`,
    });
    await page.close();
    console.log(`docs/images/${name}.jpg`);
  }
} finally {
  await browser.close();
  server.child.kill();
}
