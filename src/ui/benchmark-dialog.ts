import type { Gpu } from '../render/device/gpu.ts';
import type { Renderer } from '../render/renderer.ts';
import { byId, tableRow } from './dom.ts';
import { messageOf } from './notices.ts';

export interface Row {
  measure: string;
  result: string;
  target?: string;
  detail: string;
}

interface Suite {
  dragRows(renderer: Renderer, signal: AbortSignal): Promise<Row[]>;
  benchmark(gpu: Gpu, signal: AbortSignal): AsyncIterable<Row>;
}

/** A Markdown table, which also reads as plain text. */
function reportOf(adapter: string, shown: HTMLElement): string {
  const [head, ...rows] = [...shown.children].map((row) => [...row.children].map((cell) => cell.textContent));
  const table = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return [`Adapter: ${adapter}`, navigator.userAgent, '', ...table].join('\n');
}

async function copyText(button: HTMLElement, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = 'Copied';
  } catch {
    button.textContent = 'The browser refused: select the table to copy it';
  }
}

/** Opens the dialog and runs the benchmark, whose code is fetched only now. Closing the dialog stops it. */
export async function showBenchmark(renderer: Renderer, load: () => Promise<Suite>): Promise<void> {
  const dialog = byId<HTMLDialogElement>('benchmark');
  const [status, table] = [byId('benchmark-status'), byId('benchmark-table')];
  const closed = new AbortController();
  const copy = byId<HTMLButtonElement>('benchmark-copy');
  [copy.disabled, copy.textContent] = [true, 'Copy as text'];
  dialog.addEventListener('close', () => closed.abort(), { once: true });
  dialog.showModal();
  try {
    const { dragRows, benchmark } = await load();
    table.replaceChildren();
    status.textContent = 'Dragging the lights, for four seconds.';
    const dragged = await dragRows(renderer, closed.signal);
    await renderer.borrow(async (gpu, lost) => {
      table.replaceChildren(tableRow('th', ['Measure', 'Result', 'Target', 'Detail']));
      copy.onclick = () => copyText(copy, reportOf(gpu.adapterName, table));
      status.textContent = `Measuring on ${gpu.adapterName}. This takes a minute or two, and longer without a GPU.`;
      for (const rows of [dragged, benchmark(gpu, AbortSignal.any([closed.signal, lost]))]) {
        for await (const { measure, result, target = '', detail } of rows) {
          table.append(tableRow('td', [measure, result, target, detail]));
          copy.disabled = false;
        }
      }
      status.textContent = `Adapter: ${gpu.adapterName}`;
    });
  } catch (error) {
    if (!closed.signal.aborted) status.textContent = `The benchmark stopped. ${messageOf(error)}`;
  }
}
