import { byId, html } from './dom.ts';

const BRIEF_MS = 4000;
const MOST = 3;

function show(message: string, role: 'status' | 'alert'): HTMLElement {
  const list = byId('notices');
  const close = html('button', { type: 'button', 'aria-label': 'Dismiss' }, '×');
  const notice = html('div', { class: 'notice', role }, html('p', {}, message), close);
  close.addEventListener('click', () => notice.remove());
  const others = [...list.children].filter((other) => other.textContent !== notice.textContent);
  list.replaceChildren(...others.slice(1 - MOST), notice);
  return notice;
}

/** Goes away by itself. */
export function inform(message: string): void {
  const notice = show(message, 'status');
  setTimeout(() => notice.remove(), BRIEF_MS);
}

/** Stays until it is dismissed. */
export function warn(message: string): void {
  show(message, 'alert');
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
