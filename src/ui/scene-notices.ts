// Shows a scene's caveats for as long as they are true, each beside the ball that it is about.

import { depthOf, type Lens, type Pixel } from '../scene/camera.ts';
import type { Ball } from '../scene/shapes/shape.ts';
import { CAVEAT_KINDS, type Caveat, caveatsOf } from './caveats.ts';
import { byId, html } from './dom.ts';
import type { Editor } from './editor.ts';
import { type Box, bearingOf, boxAround, edgePixel, freePixelNear, pixelInView } from './placement.ts';

/** In pixels, between a notice and anything else. */
const GAP = 6;

const isSelected = (editor: Editor, { light, body, sphere }: Caveat): boolean =>
  (light !== undefined && editor.isActive('lights', light)) ||
  (body !== undefined && editor.isActive(body.kind, body.index)) ||
  (sphere !== undefined && editor.isActive('spheres', sphere));

function contentOf(editor: Editor, text: string, remedy: Caveat['remedy']): (string | Node)[] {
  if (!remedy) return [text];
  const button = html('button', { type: 'button' }, remedy.label);
  button.addEventListener('click', () => editor.edit(remedy.apply));
  return [text, button];
}

/** About where a ball is in the picture. One whose centre is out of view gets a point at the picture's edge. */
function outlineOf(lens: Lens, { center, radius }: Ball, obstacles: Box[]): Box {
  const pixel = pixelInView(lens, center);
  const width = pixel ? (2 * radius) / (depthOf(lens, center) * lens.pixelSize) : 0;
  return boxAround(pixel ?? edgePixel(lens, bearingOf(lens, center), obstacles), { width, height: width });
}

/** Returns the function that brings the notices up to date, and keeps them clear of the obstacles. */
export function mountSceneNotices(editor: Editor): (obstacles: Box[]) => void {
  const notices = CAVEAT_KINDS.map((kind) => ({
    kind,
    text: '',
    element: html('p', { hidden: '' }),
    size: { width: 0, height: 0 },
  }));
  byId('scene-notices').append(...notices.map(({ element }) => element));

  return (obstacles) => {
    const { scene, lens } = editor;
    const caveats = caveatsOf(scene);
    const taken = [...obstacles];
    for (const notice of notices) {
      const { kind, element } = notice;
      const all = caveats.filter((caveat) => caveat.kind === kind);
      const shown =
        all.find((caveat) => isSelected(editor, caveat)) ??
        all.find(({ sphere }) => sphere !== undefined && pixelInView(lens, scene.spheres[sphere].center)) ??
        all.at(0);
      const text = shown ? shown.text + (all.length > 1 ? ` The scene has ${all.length} such cases.` : '') : '';
      if (notice.text !== text) {
        [notice.text, element.hidden] = [text, !shown];
        element.replaceChildren(...contentOf(editor, text, shown?.remedy));
        notice.size = { width: element.offsetWidth + 2 * GAP, height: element.offsetHeight + 2 * GAP };
      }
      if (!shown) continue;
      const middle: Pixel = [lens.width / 2, lens.height / 2];
      const isBeside = shown.sphere !== undefined && kind !== 'camera';
      const ball = isBeside ? outlineOf(lens, scene.spheres[shown.sphere as number], obstacles) : undefined;
      const wanted: Pixel = ball
        ? [(ball.left + ball.right) / 2, kind === 'floor' ? ball.bottom : ball.top]
        : [middle[0], 0];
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
