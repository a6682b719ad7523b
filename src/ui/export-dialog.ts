import { photograph } from '../render/picture/stills.ts';
import type { Renderer } from '../render/renderer.ts';
import type { SceneStore } from '../scene/store.ts';
import { byId, download } from './dom.ts';
import { messageOf } from './notices.ts';

/** Cinema 4K, either way up. */
const MOST_PIXELS = 4096 * 2160;

function toPng(image: ImageData): Promise<Blob> {
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas.convertToBlob({ type: 'image/png' });
}

/** Returns the function that opens the dialog. */
export function mountExport(store: SceneStore, renderer: Renderer): () => void {
  const dialog = byId<HTMLDialogElement>('export');
  const [width, height] = [byId<HTMLInputElement>('export-width'), byId<HTMLInputElement>('export-height')];
  const sizes = byId<HTMLSelectElement>('export-size');
  const progress = byId<HTMLProgressElement>('export-progress');
  const [status, start] = [byId('export-status'), byId('export-start')];
  let running: AbortController | undefined;

  const run = async (signal: AbortSignal): Promise<void> => {
    const size = { width: width.valueAsNumber, height: height.valueAsNumber };
    if (size.width * size.height > MOST_PIXELS)
      throw new RangeError('That is more pixels than 4096 × 2160, the limit.');
    const { scene } = store;
    const report = (done: number): void => {
      progress.value = done;
      status.textContent = `Tracing, ${Math.floor(100 * done)}%`;
    };
    report(0);
    const map = await renderer.image.of(scene);
    const image = await renderer.borrow((gpu, lost) =>
      photograph(gpu, scene, size, AbortSignal.any([signal, lost]), report, map),
    );
    const png = await toPng(image);
    signal.throwIfAborted();
    download(`alhazen-${size.width}x${size.height}.png`, png);
    dialog.close();
  };

  sizes.addEventListener('change', () => {
    [width.value, height.value] = sizes.value.split('x');
  });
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

  return () => {
    progress.value = 0;
    status.textContent = '';
    dialog.showModal();
  };
}
