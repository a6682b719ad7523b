import type { Renderer } from '../render/renderer.ts';
import type { SceneStore } from '../scene/store.ts';
import { byId, download } from './dom.ts';
import { type ClipOptions, exportClip, exportPng } from './exports.ts';
import { messageOf } from './notices.ts';

export type ExportKind = 'png' | 'clip';

/** Before this long, the time that is left is mostly that of compiling. */
const PATIENCE_MS = 3000;

function timeLeft(done: number, elapsedMs: number): string {
  if (done === 0 || elapsedMs < PATIENCE_MS) return '';
  const seconds = Math.ceil((elapsedMs / 1000) * (1 / done - 1));
  if (seconds < 90) return `, about ${seconds} s left`;
  return seconds < 5400
    ? `, about ${Math.round(seconds / 60)} min left`
    : `, about ${Math.round(seconds / 3600)} h left`;
}

/** Returns the function that opens the dialog. */
export function mountExport(store: SceneStore, renderer: Renderer): (kind: ExportKind) => void {
  const dialog = byId<HTMLDialogElement>('export');
  const [width, height, seconds, fps] = ['width', 'height', 'seconds', 'fps'].map((name) =>
    byId<HTMLInputElement>(`export-${name}`),
  );
  const [sizes, motion] = [byId<HTMLSelectElement>('export-size'), byId<HTMLSelectElement>('export-motion')];
  const [progress, ofClip] = [byId<HTMLProgressElement>('export-progress'), byId<HTMLFieldSetElement>('export-clip')];
  const [status, start] = [byId('export-status'), byId('export-start')];
  let running: AbortController | undefined;

  const run = async (signal: AbortSignal): Promise<void> => {
    const [size, began] = [{ width: width.valueAsNumber, height: height.valueAsNumber }, performance.now()];
    const report = (done: number): void => {
      progress.value = done;
      status.textContent = `Tracing, ${Math.floor(100 * done)}%${timeLeft(done, performance.now() - began)}`;
    };
    report(0);
    const loop = {
      seconds: seconds.valueAsNumber,
      fps: fps.valueAsNumber,
      motion: motion.value as ClipOptions['motion'],
    };
    const file = await (ofClip.hidden
      ? exportPng(renderer, store.scene, size, { signal, report })
      : exportClip(renderer, store.scene, { ...size, ...loop }, { signal, report }));
    signal.throwIfAborted();
    download(`alhazen-${size.width}x${size.height}.${file.type.split('/')[1]}`, file);
    dialog.close();
  };

  sizes.addEventListener('change', () => {
    [width.value, height.value] = sizes.value.split('x');
  });
  for (const input of [width, height]) {
    input.addEventListener('input', () => {
      sizes.value = `${width.value}x${height.value}`;
      if (sizes.selectedIndex < 0) sizes.value = 'custom';
    });
  }
  byId('export-form').addEventListener('submit', async (event) => {
    event.preventDefault();
    if (running) return;
    running = new AbortController();
    const { signal } = running;
    start.ariaDisabled = 'true';
    await run(signal).catch((error) => {
      if (!signal.aborted) status.textContent = messageOf(error);
    });
    running = undefined;
    start.ariaDisabled = 'false';
  });
  byId('export-cancel').addEventListener('click', () => dialog.close());
  dialog.addEventListener('close', () => running?.abort());

  return (kind) => {
    [ofClip.hidden, ofClip.disabled] = [kind !== 'clip', kind !== 'clip'];
    byId('export-title').textContent = kind === 'clip' ? 'Export a clip' : 'Export a PNG';
    progress.value = 0;
    status.textContent = '';
    dialog.showModal();
  };
}
