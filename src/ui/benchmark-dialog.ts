import type { Gpu } from '../render/device/gpu.ts';
import type { Renderer } from '../render/renderer.ts';
import { byId, html } from './dom.ts';
import { messageOf } from './notices.ts';

export interface Row {
  measure: string;
  result: string;
  target?: string;
  detail: string;
}

type Benchmark = (gpu: Gpu, signal: AbortSignal) => AsyncIterable<Row>;

/** Opens the dialog and runs the benchmark, whose code is fetched only now. Closing the dialog stops it. */
export async function showBenchmark(renderer: Renderer, load: () => Promise<{ benchmark: Benchmark }>): Promise<void> {
  const dialog = byId<HTMLDialogElement>('benchmark');
  const [status, table] = [byId('benchmark-status'), byId('benchmark-table')];
  const closed = new AbortController();
  const row = (tag: 'th' | 'td', ...cells: string[]): HTMLElement =>
    html('tr', {}, ...cells.map((text) => html(tag, {}, text)));
  dialog.addEventListener('close', () => closed.abort(), { once: true });
  dialog.showModal();
  try {
    const { benchmark } = await load();
    await renderer.borrow(async (gpu, lost) => {
      table.replaceChildren(row('th', 'Measure', 'Result', 'Target', 'Detail'));
      status.textContent = `Measuring on ${gpu.adapterName}. This takes half a minute, or a few without a GPU.`;
      for await (const { measure, result, target = '', detail } of benchmark(
        gpu,
        AbortSignal.any([closed.signal, lost]),
      )) {
        table.append(row('td', measure, result, target, detail));
      }
      status.textContent = `Adapter: ${gpu.adapterName}`;
    });
  } catch (error) {
    if (!closed.signal.aborted) status.textContent = `The benchmark stopped. ${messageOf(error)}`;
  }
}
