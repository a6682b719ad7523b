// The folders for the selected light and sphere.

import { MATERIAL_NAMES, namedMaterial, nameOf, resizeSphere, retypedLight, viewScale } from '../../scene/edits.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { Light, Material, Scene, Sphere } from '../../scene/schema.ts';
import { type Access, type Controls, field, mapDefined } from './controls.ts';

function addAndRemove(folder: Controls, kind: 'lights' | 'spheres', noun: string): void {
  folder.button(
    `Add ${noun}`,
    () => folder.editor.add(kind),
    (scene) => scene[kind].length < LIMITS[kind],
  );
  folder.button(
    `Remove ${noun}`,
    () => folder.editor.remove(kind),
    (scene) => scene[kind].length > 0,
  );
}

export function lightControls(folder: Controls): void {
  const { editor } = folder;
  const light = (scene: Scene): Light | undefined => editor.light(scene);
  const ifDistant = (distant: boolean) => (scene: Scene) =>
    (light(scene)?.type === 'distant') === distant ? light(scene) : undefined;
  const type: Access<Light['type']> = {
    get: (scene) => light(scene)?.type,
    set(draft, value) {
      const index = editor.selected('lights');
      draft.lights[index] = retypedLight(draft, draft.lights[index], value);
    },
  };
  folder.selector('lights', 'light');
  folder.choice('Type', type, ['point', 'spot', 'distant']);
  folder.color('Colour', field(light, 'color'));
  folder.number('Intensity', field(light, 'intensity'), (value) => [0, Math.max(4 * value, 100)]);
  folder.number('Size', field(ifDistant(false), 'radius', 0), (value) => [
    0,
    Math.max(2 * value, 0.35 * viewScale(editor.scene)),
  ]);
  folder.number('Diameter, °', field(ifDistant(true), 'angularDiameter', 0), () => [0, 20]);
  folder.number('Cone, °', field(light, 'angle'), () => [0.5, 90]);
  folder.number('Soft edge', field(light, 'softness'), () => [0, 1]);
  folder.vector('Position', field(light, 'position'));
  folder.vector('Direction', field(light, 'direction'));
  folder.vector('Aim', field(light, 'target'));
  addAndRemove(folder, 'lights', 'light');
}

export function sphereControls(folder: Controls): void {
  const { editor } = folder;
  const sphere = (scene: Scene): Sphere | undefined => editor.sphere(scene);
  const material = (scene: Scene): Material | undefined => sphere(scene)?.material;
  const radius: Access<number> = {
    get: (scene) => sphere(scene)?.radius,
    set: (draft, value) => mapDefined(sphere(draft), (selected) => resizeSphere(draft, selected, value)),
  };
  folder.selector('spheres', 'sphere');
  folder.number('Radius', radius, (value) => [
    Math.max(value / 50, LIMITS.smallest),
    Math.max(2 * value, viewScale(editor.scene)),
  ]);
  folder.choice(
    'Material',
    {
      get: (scene) => mapDefined(material(scene), nameOf),
      set: (draft, name) =>
        mapDefined(sphere(draft), (selected) =>
          Object.assign(selected, { material: namedMaterial(name, selected.material) }),
        ),
    },
    MATERIAL_NAMES,
  );
  folder.color('Tint', field(material, 'reflectance'));
  folder.color('Base colour', field(material, 'albedo'));
  folder.number('Index', field(material, 'ior'), () => [1, 4]);
  folder.vector('Centre', field(sphere, 'center'));
  addAndRemove(folder, 'spheres', 'sphere');
}
