import { distance } from '../../optics/vector.ts';
import { probe } from '../../render/picture/probe.ts';
import type { Renderer } from '../../render/renderer.ts';
import { type Placed, titleOf } from '../../scene/shapes/shapes.ts';
import { byId, html } from '../dom.ts';
import type { Editor } from '../editor.ts';
import { mountDiagram } from './diagram.ts';
import { type Geometry, geometryOf } from './geometry.ts';
import { drawOverlay } from './overlay.ts';
import { drawPlot } from './plot.ts';
import { readingsOf } from './readout.ts';

/** Keeps the difference between GPU and twin current, with one question to the GPU at a time. */
function parityMeter(editor: Editor, renderer: Renderer): (geometry: Geometry) => Promise<void> {
  const output = byId('parity');
  let waiting: Geometry | undefined;
  let busy = false;
  return async (geometry) => {
    waiting = geometry;
    if (busy) return;
    busy = true;
    while (waiting) {
      const { source, observer, path } = waiting;
      waiting = undefined;
      const usePaper = editor.scene.display?.solver === 'paper';
      const result = await renderer.use((gpu) => probe(gpu, source, observer, usePaper)).catch(() => undefined);
      if (!result) output.textContent = 'no GPU';
      else if (path && result.visible)
        output.textContent = `${distance(result.normal, path.normal).toExponential(1)} rad`;
      else output.textContent = path || result.visible ? 'on the horizon' : 'both hidden';
    }
    busy = false;
  };
}

/** Returns the function that opens it. All but the parity figure works without a GPU. */
export function mountInspector(editor: Editor, renderer: Renderer, onToggle: (open: boolean) => void): () => void {
  const [panel, toggle, overlay] = [byId('inspector'), byId('inspect'), byId<SVGElement>('geometry')];
  const drawDiagram = mountDiagram(editor);
  const measureParity = parityMeter(editor, renderer);

  const refresh = (): void => {
    overlay.replaceChildren();
    if (panel.hidden) return;
    const geometry = geometryOf(editor);
    byId('inspected').hidden = typeof geometry === 'string';
    if (typeof geometry === 'string') {
      byId('inspector-title').replaceChildren(geometry);
      return;
    }
    byId('inspector-title').replaceChildren(`Light ${editor.lightIndex + 1} in ${titleOf(editor.body() as Placed)}`);
    overlay.append(...drawOverlay(geometry, editor.lens));
    drawDiagram(geometry);
    byId('plot').replaceChildren(...drawPlot(geometry));
    byId('readings').replaceChildren(
      ...readingsOf(geometry).map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value))),
    );
    void measureParity(geometry);
  };
  const setOpen = (open: boolean): void => {
    panel.hidden = !open;
    toggle.ariaPressed = String(open);
    document.body.classList.toggle('inspecting', open);
    onToggle(open);
    refresh();
  };
  toggle.addEventListener('click', () => setOpen(toggle.ariaPressed !== 'true'));
  editor.watch(refresh);
  return () => setOpen(true);
}
