import GUI from 'lil-gui';
import { distance } from '../../optics/vector.ts';
import { focusOf } from '../../scene/camera.ts';
import { setDisplay, viewScale } from '../../scene/edits.ts';
import { setFocus } from '../../scene/focus.ts';
import { LIMITS } from '../../scene/limits.ts';
import { ALTITUDES, altitudeOver, flyTo, planetOf } from '../../scene/navigation.ts';
import { LAYERS, type Scene } from '../../scene/schema.ts';
import { byId } from '../dom.ts';
import type { Editor } from '../editor.ts';
import { chooseFile } from '../files.ts';
import { type Access, Controls, field, mapDefined } from './controls.ts';
import { environmentControls } from './environment.ts';
import { addRemoveControls, bodyControls, lightControls } from './objects.ts';
import { surroundingsControls } from './surroundings.ts';

type Display = Required<NonNullable<Scene['display']>>;

const setting = <K extends keyof Display>(key: K, usual: Display[K]): Access<Display[K]> => ({
  get: (scene) => (scene.display?.[key] as Display[K] | undefined) ?? usual,
  set: (draft, value) => setDisplay(draft, { [key]: value === usual ? undefined : value }),
});

/** A slider in powers of ten, for the seven of them between a planet's sea and its orbit. */
function altitudeControl(controls: Controls): void {
  const { editor } = controls;
  const access: Access<number> = {
    get: (scene) =>
      mapDefined(planetOf(scene), (planet) =>
        Math.log10(Math.max(altitudeOver(planet, scene.camera.position), ALTITUDES[0] * planet.radius)),
      ),
    set: (draft, exponent) =>
      mapDefined(planetOf(draft), (planet) => flyTo(draft, planet, editor.lightIndex, 10 ** exponent)),
  };
  controls.number('Altitude, 10ⁿ', access, () => {
    const radius = planetOf(editor.scene)?.radius ?? 1;
    return [Math.log10(ALTITUDES[0] * radius), Math.log10(ALTITUDES[1] * radius)];
  });
}

const BLADES = ['round', ...Array.from({ length: 10 }, (_, more) => String(3 + more))];

function lensControls(folder: Controls): void {
  const withLens = ({ camera }: Scene): Scene['camera'] | undefined => (camera.aperture ? camera : undefined);
  const aperture = field(({ camera }: Scene) => camera, 'aperture', 0);
  folder.number('Aperture', aperture, (value) => [0, Math.max(2 * value, 0.4 * viewScale(folder.editor.scene))]);
  folder.number('Focus', { get: (scene) => mapDefined(withLens(scene), focusOf), set: setFocus }, (value) => {
    const { position, target } = folder.editor.scene.camera;
    return [Math.min(value, distance(position, target) / 10), Math.max(value, 4 * distance(position, target))];
  });
  const blades: Access<string> = {
    get: (scene) => mapDefined(withLens(scene), (camera) => String(camera.blades ?? 'round')),
    set({ camera }, choice) {
      if (choice === 'round') delete camera.blades;
      else camera.blades = Number(choice);
    },
  };
  folder.choice('Blades', blades, BLADES);
}

/** Returns the function that folds the panel out of the way, and puts it back as it was. */
export function mountPanel(
  editor: Editor,
  actions: Record<'save' | 'showEarlier' | 'exportPng' | 'exportClip' | 'copyEmbed' | 'benchmark', () => void>,
): (folded: boolean) => void {
  const gui = new GUI({ title: 'Controls', container: byId('panel') });
  gui.open(!matchMedia('(max-width: 760px), (max-height: 480px)').matches);
  const root = new Controls(editor, gui);
  altitudeControl(root);
  bodyControls(root.folder('Body', true, (scene) => editor.body(scene)));
  lightControls(root.folder('Light', true, (scene) => editor.light(scene)));
  addRemoveControls(root.folder('Add or remove', false));
  environmentControls(root.folder('Environment', false));
  surroundingsControls(root.folder('Floor, sky and haze', false));

  const camera = root.folder('Camera', false);
  const cameraOf = (scene: Scene): Scene['camera'] => scene.camera;
  camera.number('Field of view, °', field(cameraOf, 'fovY'), (value) => [Math.min(value, 1), Math.max(value, 120)]);
  lensControls(camera);
  camera.vector('Camera position', field(cameraOf, 'position'));
  camera.vector('Camera target', field(cameraOf, 'target'));

  const rendering = root.folder('Rendering', false);
  rendering.number('Exposure', setting('exposure', 0), (value) => [Math.min(value, -6), Math.max(value, 8)]);
  rendering.count('Bounces', setting('bounces', 0), LIMITS.bounces);
  rendering.choice('Layer', setting('layer', 'all'), LAYERS);
  rendering.choice('Solver', setting('solver', 'bisector'), ['bisector', 'paper']);
  rendering.number('Glare', setting('glare', 1), () => [0, 4]);
  rendering.button('Benchmark…', actions.benchmark);

  const files = root.folder('Save, open and export', false);
  files.button('Save scene', actions.save);
  files.button('Open scene…', chooseFile);
  files.button('Export PNG…', actions.exportPng);
  files.button('Export clip…', actions.exportClip);
  files.button('Earlier scenes…', actions.showEarlier);
  files.button('Copy embed', actions.copyEmbed);

  let wasOpen = false;
  return (folded) => {
    const isOpen = gui.$title.ariaExpanded === 'true';
    gui.open(!folded && (wasOpen || isOpen));
    wasOpen = folded && isOpen;
  };
}
