import { viewScale } from '../../scene/edits.ts';
import type { Scene, Waves } from '../../scene/schema.ts';
import { type Controls, mapDefined } from './controls.ts';

/** `surface` finds a planet's material or a shiny floor, if there is one. A value of 0 leaves its field out. */
export function waveControls(folder: Controls, surface: (scene: Scene) => { waves?: Waves } | undefined): void {
  folder.number(
    'Wave slope, °',
    {
      get: (scene) => mapDefined(surface(scene), ({ waves }) => waves?.slope ?? 0),
      set: (draft, slope) =>
        mapDefined(surface(draft), (wavy) => {
          if (slope === 0) delete wavy.waves;
          else wavy.waves = { ...wavy.waves, slope };
        }),
    },
    () => [0, 30],
  );
  folder.number(
    'Wave length',
    {
      get: (scene) => mapDefined(surface(scene)?.waves, ({ length }) => length ?? 0),
      set: (draft, length) =>
        mapDefined(surface(draft)?.waves, (waves) => {
          if (length === 0) delete waves.length;
          else waves.length = length;
        }),
    },
    (value) => [0, Math.max(2 * value, viewScale(folder.editor.scene) / 2)],
  );
}
