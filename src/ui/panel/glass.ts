// The controls of a glass ball, apart from its index, which other materials have too.

import { GLASS_NAMES, GLASSES, glassName } from '../../scene/glasses.ts';
import { type Controls, field, mapDefined, selectedMaterial } from './controls.ts';

export function glassChoice(folder: Controls): void {
  const glass = selectedMaterial(folder, 'glass');
  folder.choice(
    'Glass',
    {
      get: (scene) => mapDefined(glass(scene), (material) => glassName(material) ?? 'custom'),
      set: (draft, name) => name !== 'custom' && Object.assign(glass(draft) ?? {}, GLASSES[name]),
    },
    [...GLASS_NAMES, 'custom'],
  );
}

export function glassControls(folder: Controls): void {
  const glass = selectedMaterial(folder, 'glass');
  folder.color('Glass tint', field(glass, 'tint', [1, 1, 1]));
  folder.toggle('Dispersion', {
    get: (scene) => mapDefined(glass(scene), ({ abbe }) => abbe !== undefined),
    set: (draft, on) =>
      mapDefined(glass(draft), (material) => {
        if (on) material.abbe = GLASSES[glassName(material) ?? 'crown glass'].abbe;
        else delete material.abbe;
      }),
  });
  folder.number('Abbe number', field(glass, 'abbe'), () => [10, 100]);
}
