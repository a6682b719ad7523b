// Elements are built here and never from markup, so that text stays text.

type Attributes = Record<string, string | number>;
type Child = Node | string;

function filled<T extends Element>(node: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

export const html = <K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] => filled(document.createElement(tag), attributes, children);

export const svg = <K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] => filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const byId = <T extends Element = HTMLElement>(id: string): T => document.querySelector(`#${id}`) as T;

export const polyline = (className: string, points: number[][]): SVGPolylineElement =>
  svg('polyline', { class: className, points: points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ') });

export const windowAspect = (): number => innerWidth / innerHeight;

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Calls `onMove` with each move of the pointer that went down, until it is lifted. */
export function followPointer(
  down: PointerEvent,
  element: Element,
  onMove: (event: PointerEvent) => void,
  onEnd?: () => void,
): void {
  const ended = new AbortController();
  const listen = (type: string, handler: (event: PointerEvent) => void): void =>
    element.addEventListener(
      type,
      (event) => (event as PointerEvent).pointerId === down.pointerId && handler(event as PointerEvent),
      { signal: ended.signal },
    );
  element.setPointerCapture(down.pointerId);
  listen('pointermove', onMove);
  listen('lostpointercapture', () => {
    ended.abort();
    onEnd?.();
  });
}

export const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const tableRow = (tag: 'th' | 'td', cells: string[]): HTMLElement =>
  html('tr', {}, ...cells.map((text) => html(tag, {}, text)));
