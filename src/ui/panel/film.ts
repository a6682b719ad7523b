// The controls of a film, apart from its index, which other materials have too.

import type { Film, Scene } from '../../scene/schema.ts';
import { type Controls, field, mapDefined, selectedMaterial } from './controls.ts';

/** A soap film that has drained for a few seconds. */
const SOAP = { thickness: 900, drainage: 0.75 };

export function filmControls(folder: Controls): void {
  const film = selectedMaterial(folder, 'film');
  const colored = (scene: Scene): Film | undefined => (film(scene)?.thickness === undefined ? undefined : film(scene));
  folder.color('Film tint', field(film, 'tint', [1, 1, 1]));
  folder.toggle('Interference', {
    get: (scene) => mapDefined(film(scene), ({ thickness }) => thickness !== undefined),
    set: (draft, on) =>
      mapDefined(film(draft), (material) => {
        if (on) Object.assign(material, SOAP);
        else for (const key of ['thickness', 'drainage'] as const) delete material[key];
      }),
  });
  folder.number('Thickness, nm', field(colored, 'thickness'), (value) => [0, Math.max(value, 2000)]);
  folder.number('Thinner at top', field(colored, 'drainage', 0), () => [0, 1]);
}
