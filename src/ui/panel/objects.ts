// The folders for the selected light and body, and for adding and removing them.

import { MATERIAL_NAMES, namedMaterial, nameOf, reshape, retypedLight, viewScale } from '../../scene/edits.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { Body, Light, Material, Scene } from '../../scene/schema.ts';
import { BODY_KINDS, bodiesOf, hasRoomFor, type Placed, SHAPES, titleOf } from '../../scene/shapes/shapes.ts';
import { capitalized } from '../dom.ts';
import { type Access, type Controls, field, mapDefined, selectedMaterial } from './controls.ts';
import { filmControls } from './film.ts';
import { glassChoice, glassControls } from './glass.ts';
import { waveControls } from './waves.ts';

export function lightControls(folder: Controls): void {
  const { editor } = folder;
  const light = (scene: Scene): Light | undefined => editor.light(scene);
  const ifDistant = (distant: boolean) => (scene: Scene) =>
    (light(scene)?.type === 'distant') === distant ? light(scene) : undefined;
  const type: Access<Light['type']> = {
    get: (scene) => light(scene)?.type,
    set(draft, value) {
      const index = editor.lightIndex;
      draft.lights[index] = retypedLight(draft, draft.lights[index], value);
    },
  };
  folder.selector(
    'Selected light',
    () => editor.scene.lights.map((_, index) => `Light ${index + 1}`),
    () => editor.lightIndex,
    (index) => editor.select('lights', index),
  );
  folder.color('Colour', field(light, 'color'));
  folder.number('Intensity', field(light, 'intensity'), (value) => [0, Math.max(4 * value, 100)]);
  folder.number('Size', field(ifDistant(false), 'radius', 0), (value) => [
    0,
    Math.max(2 * value, 0.35 * viewScale(editor.scene)),
  ]);
  folder.number('Diameter, °', field(ifDistant(true), 'angularDiameter', 0), () => [0, 20]);
  folder.number('Cone, °', field(light, 'angle'), () => [0.5, 90]);
  const more = folder.minorFolder('More light settings', light);
  more.choice('Type', type, ['point', 'spot', 'distant']);
  more.number('Soft edge', field(light, 'softness'), () => [0, 1]);
  more.vector('Position', field(light, 'position'));
  more.vector('Direction', field(light, 'direction'));
  more.vector('Aim', field(light, 'target'));
}

export function bodyControls(folder: Controls): void {
  const { editor } = folder;
  const body = (scene: Scene): Body | undefined => editor.body(scene)?.body;
  const material = (scene: Scene): Material | undefined => body(scene)?.material;
  /** A field that changes the body's form, about its anchor. */
  const form = <K extends 'radius' | 'width' | 'height' | 'angle' | 'axis'>(
    key: K,
  ): ReturnType<typeof field<Body, K>> => {
    const plain = field<Body, K>(body, key);
    return {
      get: plain.get,
      set: (draft, value) =>
        mapDefined(editor.body(draft), (placed) => reshape(draft, placed, () => plain.set(draft, value))),
    };
  };
  const all = (): Placed[] => bodiesOf(editor.scene);
  folder.selector(
    'Selected body',
    () => all().map((placed) => capitalized(titleOf(placed))),
    () => all().findIndex((placed) => placed.body === body(editor.scene)),
    (position) => editor.select(all()[position].kind, all()[position].index),
  );
  folder.number('Radius', form('radius'), (value) => [
    Math.max(value / 50, LIMITS.smallest),
    Math.max(2 * value, viewScale(editor.scene)),
  ]);
  const sideRange = (value: number): [number, number] => [value / 50, Math.max(2 * value, viewScale(editor.scene))];
  folder.number('Width', form('width'), sideRange);
  folder.number('Height', form('height'), sideRange);
  folder.number('Opening, °', form('angle'), () => [LIMITS.bowlAngle, 180]);
  folder.choice(
    'Material',
    {
      get: (scene) => mapDefined(material(scene), nameOf),
      set: (draft, name) =>
        mapDefined(body(draft), (selected) =>
          Object.assign(selected, { material: namedMaterial(name, selected.material) }),
        ),
    },
    MATERIAL_NAMES,
    (scene, name) => (name !== 'planet' && name !== 'glass') || editor.body(scene)?.kind === 'spheres',
  );
  glassChoice(folder);
  filmControls(folder);
  const more = folder.minorFolder('More body settings', body);
  glassControls(more);
  more.color('Tint', field(material, 'reflectance'));
  more.color('Base colour', field(material, 'albedo'));
  more.number('Index', field(material, 'ior'), () => [1, 4]);
  waveControls(more, selectedMaterial(more, 'planet'));
  more.vector('Centre', field(body, 'center'));
  more.vector('Base', field(body, 'base'));
  more.vector('Axis', form('axis'));
}

export function addRemoveControls(folder: Controls): void {
  const { editor } = folder;
  folder.button(
    'Add light',
    () => editor.add('lights'),
    ({ lights }) => lights.length < LIMITS.lights,
  );
  folder.button(
    'Remove light',
    () => editor.remove('lights', editor.lightIndex),
    ({ lights }) => lights.length > 0,
  );
  for (const kind of BODY_KINDS) {
    folder.button(
      `Add ${SHAPES[kind].noun}`,
      () => editor.add(kind),
      (scene) => hasRoomFor(scene, kind),
    );
  }
  folder.button(
    'Remove body',
    () => mapDefined(editor.body(), ({ kind, index }) => editor.remove(kind, index)),
    (scene) => editor.body(scene) !== undefined,
  );
}
