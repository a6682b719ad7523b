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

/** A notice with a bar, which stays until `end` is called. */
export function showProgress(title: string): { report(progress: { stage?: string; done: number }): void; end(): void } {
  const notice = show(`${title}…`, 'status');
  const [text, bar] = [notice.children[0], html('progress', { value: 0, 'aria-label': title })];
  text.after(bar);
  return {
    report({ stage, done }) {
      if (stage) text.textContent = `${title}: ${stage}…`;
      bar.value = done;
    },
    end: () => notice.remove(),
  };
}

/** Runs a job, with a bar from the time that it first reports how much is done. */
export async function withProgress<T>(title: string, job: (report: (done: number) => void) => Promise<T>): Promise<T> {
  let shown: ReturnType<typeof showProgress> | undefined;
  try {
    return await job((done) => {
      shown ??= showProgress(title);
      shown.report({ done });
    });
  } finally {
    shown?.end();
  }
}

/** What the user was trying to do. */
type Attempt = 'edit' | 'open' | 'save';

/** Stays until it is dismissed, or until a later attempt of its kind has `succeeded`. */
export function warn(message: string, attempt?: Attempt): void {
  const notice = show(message, 'alert');
  if (attempt) notice.dataset.attempt = attempt;
}

export function succeeded(attempt: Attempt): void {
  for (const notice of byId('notices').querySelectorAll(`[data-attempt=${attempt}]`)) notice.remove();
}

/** Like `warn`, for something that can cease to be true. Returns a function that takes the warning away. */
export function warnForNow(message: string): () => void {
  const notice = show(message, 'alert');
  return () => notice.remove();
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
