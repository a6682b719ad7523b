import { expect, test } from 'vitest';
import { capture, useBrowser } from '../support/page.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';

const session = useBrowser({ viewport: { width: 32, height: 20 } });

test("a point light's glint through flint is a whole spectrum, and not three dots", async () => {
  const scene = oneBall({
    camera: { position: [0, 0, 6], target: [0.8, 0, 0], fovY: 0.3 },
    lights: [pointLight([-5, 0, -6], 30)],
    spheres: [ball([0, 0, 0], 1, { type: 'glass', ior: 1.78, abbe: 10 })],
  });
  const size = { width: 256, height: 16, layer: 'glints' };
  const litColumns = async (samples) => {
    const { at } = await capture(session.page, scene, { ...size, samples });
    return Array.from({ length: size.width }, (_, x) => at(x, 8)).filter((color) => Math.max(...color) > 0).length;
  };
  const [first, finished] = [await litColumns(1), await litColumns(17)];
  // Each wavelength's splat is three pixels wide.
  expect(first).toSatisfy((columns) => columns > 3 && columns <= 9);
  expect(finished).toBeGreaterThan(2 * first);
});
