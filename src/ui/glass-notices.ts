// Says beside a glass ball that something is in it, and what the picture then lacks, for as long as that is so.

import { depthOf, type Lens, type Pixel } from '../scene/camera.ts';
import { type Intrusion, intrusionsOf } from '../scene/glass-limits.ts';
import type { Ball } from '../scene/shapes/shape.ts';
import { titleOf } from '../scene/shapes/shapes.ts';
import { byId, capitalized, html } from './dom.ts';
import type { Editor } from './editor.ts';
import { type Box, bearingOf, boxAround, edgePixel, freePixelNear, pixelInView } from './placement.ts';

/** Each has one notice at most, so that a heap of balls does not bury the picture. */
const KINDS: Intrusion['what'][] = ['camera', 'light', 'body', 'floor'];
/** In pixels, between a notice and anything else. */
const GAP = 6;

function sentenceFor(intrusion: Intrusion): string {
  const ball = `glass sphere ${intrusion.glass + 1}`;
  switch (intrusion.what) {
    case 'camera':
      return `The camera is inside ${ball}, so that sphere is not drawn.`;
    case 'light':
      return `Light ${intrusion.light + 1} is inside ${ball}, so it gives no light.`;
    case 'body':
      return `${capitalized(titleOf(intrusion.body))} is in ${ball}. The part that is inside the glass is not drawn.`;
    case 'floor':
      return `${capitalized(ball)} is sunk in the floor. The sunk part is drawn dark.`;
  }
}

function isSelected(editor: Editor, intrusion: Intrusion): boolean {
  if (intrusion.what === 'light' && editor.isActive('lights', intrusion.light)) return true;
  if (intrusion.what === 'body' && editor.isActive(intrusion.body.kind, intrusion.body.index)) return true;
  return editor.isActive('spheres', intrusion.glass);
}

/** About where a ball is in the picture. One whose centre is out of view gets a point at the picture's edge. */
function outlineOf(lens: Lens, { center, radius }: Ball, obstacles: Box[]): Box {
  const pixel = pixelInView(lens, center);
  const width = pixel ? (2 * radius) / (depthOf(lens, center) * lens.pixelSize) : 0;
  return boxAround(pixel ?? edgePixel(lens, bearingOf(lens, center), obstacles), { width, height: width });
}

/** Returns the function that brings the notices up to date, and keeps them clear of the obstacles. */
export function mountGlassNotices(editor: Editor): (obstacles: Box[]) => void {
  const notices = KINDS.map((what) => ({ what, element: html('p', { hidden: '' }), size: { width: 0, height: 0 } }));
  byId('glass-notices').append(...notices.map(({ element }) => element));

  return (obstacles) => {
    const { scene, lens } = editor;
    const intrusions = intrusionsOf(scene);
    const taken = [...obstacles];
    for (const notice of notices) {
      const { what, element } = notice;
      const all = intrusions.filter((intrusion) => intrusion.what === what);
      const shown =
        all.find((intrusion) => isSelected(editor, intrusion)) ??
        all.find(({ glass }) => pixelInView(lens, scene.spheres[glass].center)) ??
        all.at(0);
      const text = shown ? sentenceFor(shown) + (all.length > 1 ? ` The scene has ${all.length} such cases.` : '') : '';
      if (element.textContent !== text) {
        [element.textContent, element.hidden] = [text, !shown];
        notice.size = { width: element.offsetWidth + 2 * GAP, height: element.offsetHeight + 2 * GAP };
      }
      if (!shown) continue;
      const middle: Pixel = [lens.width / 2, lens.height / 2];
      const ball = what === 'camera' ? undefined : outlineOf(lens, scene.spheres[shown.glass], obstacles);
      const wanted: Pixel = ball ? [(ball.left + ball.right) / 2, what === 'floor' ? ball.bottom : ball.top] : middle;
      // It covers the ball only where there is no other room.
      const pixel =
        (ball && freePixelNear(wanted, lens, [...taken, ball], notice.size)) ??
        freePixelNear(wanted, lens, taken, notice.size) ??
        middle;
      const box = boxAround(pixel, notice.size);
      element.style.transform = `translate(${Math.round(box.left + GAP)}px, ${Math.round(box.top + GAP)}px)`;
      taken.push(box);
    }
  };
}
