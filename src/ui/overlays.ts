import type { Box } from './placement.ts';

/** The title, the caption and the link. They let the pointer through, so a handle could lie on their text. */
export const HEADER = 'header > *';
/** All that lies over the picture. */
export const OVERLAYS = `${HEADER}, .card, .bar, #panel > *`;

/** Measures elements when one changes size, since doing so in each frame of a drag would lay the page out again. */
export function watchBoxes(canvas: Element, selector: string, onChange: (boxes: Box[]) => void): void {
  const elements = [...document.querySelectorAll(selector)];
  const observer = new ResizeObserver(() => {
    const { x, y } = canvas.getBoundingClientRect();
    const boxes = elements.map((element) => element.getBoundingClientRect()).filter(({ width }) => width > 0);
    onChange(
      boxes.map((box) => ({ left: box.left - x, top: box.top - y, right: box.right - x, bottom: box.bottom - y })),
    );
  });
  for (const element of [canvas, ...elements]) observer.observe(element);
}
