import { distance } from '../../optics/vector.ts';
import { probe } from '../../render/picture/probe.ts';
import type { Renderer } from '../../render/renderer.ts';
import type { Plate, Sphere } from '../../scene/schema.ts';
import { bodiesOf, titleOf } from '../../scene/shapes/shapes.ts';
import { shorten } from '../../scene/validate.ts';
import { byId, html, tableRow } from '../dom.ts';
import type { Editor } from '../editor.ts';
import { warn } from '../notices.ts';
import { mountDiagram } from './diagram.ts';
import { type Geometry, geometryOf } from './geometry.ts';
import { glassSectionOf, glassView } from './glass.ts';
import { drawOverlay, drawPaths } from './overlay.ts';
import { plateSectionOf, plateView } from './plate.ts';
import { drawPlot } from './plot.ts';
import { readingsOf } from './readout.ts';
import { ballCutOf, flattened, type Section, type SectionView, sectionOf } from './section.ts';
import { drawLengths, mountSectionDiagram } from './section-diagram.ts';
import { shellView } from './shell.ts';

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

/** Selects the body that `?inspect=spheres[0]` names, or says why not. With no name, any body will do. */
export function selectInspected(editor: Editor, name: string): void {
  const placed = bodiesOf(editor.scene).find(({ kind, index }) => name === `${kind}[${index}]`);
  if (placed) editor.select(placed.kind, placed.index);
  else if (name)
    warn(`The link asks to inspect “${shorten(name)}”, but the scene has no such body. A name is like spheres[0].`);
}

/** Returns the function that opens it. All but the parity figure works without a GPU. */
export function mountInspector(editor: Editor, renderer: Renderer, onToggle: (open: boolean) => void): () => void {
  const [panel, toggle, overlay] = [byId('inspector'), byId('inspect'), byId<SVGElement>('geometry')];
  const drawDiagram = mountDiagram(editor);
  const measureParity = parityMeter(editor, renderer);
  const sectionDiagram = mountSectionDiagram(editor, () => refresh());

  const showSphere = (geometry: Geometry): void => {
    overlay.append(...drawOverlay(geometry, editor.lens));
    drawDiagram(geometry);
    const cut = ballCutOf(geometry.sphere, geometry.light, editor.scene.camera.position);
    byId('ball-lengths').replaceChildren(
      ...drawLengths(cut, geometry.path ? [flattened(cut, geometry.path.point)] : []),
    );
    byId('plot').replaceChildren(...drawPlot(geometry));
    byId('readings').replaceChildren(
      ...readingsOf(geometry).map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value))),
    );
    void measureParity(geometry);
  };
  const showSection = (title: string, view: SectionView): [string, string] => {
    const { section, paths, figure, plot, plotLabel, table } = view;
    overlay.append(...drawPaths(paths, section.light, editor.lens));
    sectionDiagram.draw(section, figure);
    byId('lengths').replaceChildren(...plot);
    byId('lengths').ariaLabel = plotLabel;
    byId('path-headings').replaceChildren(tableRow('th', table.headings));
    byId('paths').replaceChildren(...table.rows.map((cells) => tableRow('td', cells)));
    byId('path-note').replaceChildren(table.note);
    return [`${title}: ${paths.length} path${paths.length === 1 ? '' : 's'}`, 'inspected-shell'];
  };
  /** Returns the title, and the part of the card that it filled. */
  const show = (): [string, string?] => {
    const [light, placed, { position }] = [editor.light(), editor.body(), editor.scene.camera];
    if (!light || !placed) return ['Add a light and a body to inspect.'];
    const [title, { held }] = [`Light ${editor.lightIndex + 1} in ${titleOf(placed)}`, sectionDiagram];
    if (placed.shape.tag === 'SHELL') {
      const shell = placed.shape.surface(placed.body) as Section['shell'];
      return showSection(title, shellView(sectionOf(shell, light, position, held?.axes), placed));
    }
    if (placed.kind === 'plates')
      return showSection(title, plateView(plateSectionOf(placed.body as Plate, light, position, held)));
    const geometry = geometryOf(placed.body as Sphere, light, position);
    if (typeof geometry === 'string') return [geometry];
    const { material } = geometry.sphere;
    if (material.type === 'glass')
      return showSection(title, glassView(glassSectionOf(geometry, material.ior, position, held?.axes)));
    showSphere(geometry);
    return [title, 'inspected-sphere'];
  };
  const refresh = (): void => {
    overlay.replaceChildren();
    if (panel.hidden) return;
    const [title, filled] = show();
    byId('inspector-title').replaceChildren(title);
    for (const part of panel.querySelectorAll<HTMLElement>('.inspected')) part.hidden = part.id !== filled;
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
