// The presets of each release keep their light. The fixtures are frozen.

import { expect, test } from 'vitest';
import second from '../fixtures/release-4df7bb6.json';
import first from '../fixtures/release-50e74b0.json';
import latest from '../fixtures/release-82b1208.json';
import { expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { total } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);

/** These have gained light that their release lost: the glints along routes that no solver gives. */
const WITH_MORE_GLINTS = ['touching', 'in-a-row', 'jewel'];

const presetsOf = ({ presets, width, height }) =>
  Object.entries(presets)
    .filter(([, { sums }]) => sums)
    .map(([name, preset]) => [name, { ...preset, width, height }]);

test.each([first, second, latest].flatMap(presetsOf))(
  '%s has the same light in each layer',
  async (name, { scene, sums, width, height }) => {
    const sumOf = async (layer) => total((await capture(session.page, scene, { width, height, layer })).radiance);
    const gained = WITH_MORE_GLINTS.includes(name) ? (await sumOf('glints')) - sums.glints : 0;
    expect(gained).toBeGreaterThanOrEqual(0);
    for (const [layer, sum] of Object.entries(sums))
      expectWithin((await sumOf(layer)) - (['all', 'glints'].includes(layer) ? gained : 0), sum, 0.03, layer);
  },
);
