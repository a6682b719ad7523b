// The presets of each release keep their light. The fixtures are frozen.

import { test } from 'vitest';
import second from '../fixtures/release-4df7bb6.json';
import first from '../fixtures/release-50e74b0.json';
import latest from '../fixtures/release-82b1208.json';
import { expectWithin } from '../support/expect.js';
import { capture, useBrowser } from '../support/page.js';
import { total } from '../support/statistics.js';

const session = useBrowser({ viewport: { width: 32, height: 18 } });

/** Light that a release lacked: between touching mirrors, the glints of four reflections and more. */
const CORRECTED = { touching: { glints: 1.045 } };

const presetsOf = ({ presets, width, height }) =>
  Object.entries(presets)
    .filter(([, { sums }]) => sums)
    .map(([name, preset]) => [name, { ...preset, width, height }]);

test.each([first, second, latest].flatMap(presetsOf))(
  '%s has the same light in each layer',
  async (name, { scene, sums, width, height }) => {
    for (const [layer, sum] of Object.entries(sums)) {
      const { radiance } = await capture(session.page, scene, { width, height, layer });
      expectWithin(total(radiance), sum * (CORRECTED[name]?.[layer] ?? 1), 0.03, layer);
    }
  },
);
