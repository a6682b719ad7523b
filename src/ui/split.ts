// The divider between a conventional ray tracer's picture and ours.

import { clamp } from '../optics/vector.ts';
import { setDisplay } from '../scene/edits.ts';
import { byId, followPointer } from './dom.ts';
import type { Editor } from './editor.ts';
import { ARROWS } from './keys.ts';

export function mountSplit(editor: Editor): void {
  const [divider, grip, toggle] = [byId('split'), byId('split-grip'), byId('compare')];
  const split = (): number | undefined => editor.scene.display?.split;
  const moveTo = (share: number, gesture: object): void =>
    editor.edit((scene) => setDisplay(scene, { split: clamp(share, 0, 1) }), gesture);

  toggle.addEventListener('click', () =>
    editor.edit((scene) => {
      setDisplay(scene, { split: split() === undefined ? 0.5 : undefined });
    }),
  );
  grip.addEventListener('pointerdown', (down) =>
    followPointer(down, grip, (event) => moveTo(editor.pixelOf(event)[0] / editor.lens.width, down)),
  );
  grip.addEventListener('keydown', (event) => {
    const [across] = ARROWS[event.key] ?? [0];
    if (across) moveTo((split() ?? 0) + 0.02 * across, editor.burst('split'));
  });
  editor.watch(() => {
    const percent = 100 * (split() ?? 0);
    divider.hidden = split() === undefined;
    divider.style.left = `${percent}%`;
    grip.ariaValueNow = percent.toFixed();
    toggle.ariaPressed = String(!divider.hidden);
  });
}
