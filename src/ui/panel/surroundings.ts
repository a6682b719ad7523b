// The folder for the floor, the sky and the haze.

import { scale } from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import { planetOf } from '../../scene/navigation.ts';
import { DEFAULT_SCENE } from '../../scene/presets.ts';
import type { Scene } from '../../scene/schema.ts';
import { type Controls, field, mapDefined } from './controls.ts';
import { waveControls } from './waves.ts';

function floorControls(folder: Controls): void {
  const floor = (scene: Scene): Scene['floor'] => scene.floor;
  folder.choice(
    'Floor',
    {
      get: (scene) => (scene.floor ? (scene.floor.finish ?? 'matte') : 'none'),
      set(draft, finish) {
        if (finish === 'none') delete draft.floor;
        else draft.floor = { height: 0, albedo: [0.6, 0.6, 0.6], ...draft.floor, finish };
        if (finish === 'matte') delete draft.floor?.waves;
      },
    },
    ['none', 'matte', 'glossy', 'mirror'] as const,
  );
  folder.color('Floor colour', field(floor, 'albedo'));
  folder.choice(
    'Pattern',
    {
      get: (scene) => scene.floor && (scene.floor.pattern?.type ?? 'none'),
      set({ floor: draft }, type) {
        if (!draft) return;
        if (type === 'none') delete draft.pattern;
        else draft.pattern = { size: 1, albedo: scale(draft.albedo, 0.4), ...draft.pattern, type };
      },
    },
    ['none', 'checker', 'grid'] as const,
  );
  folder.color(
    'Pattern colour',
    field((scene: Scene) => scene.floor?.pattern, 'albedo'),
  );
}

/** Thin enough to see through: around the planet if there is one, or else over the floor. */
function hazeFor(scene: Scene): Scene['haze'] {
  const planet = planetOf(scene);
  const height = planet ? planet.radius / 8 : 2 * viewScale(scene);
  const extinction = scale([1, 1, 1], (planet ? 0.4 : 0.12) / height);
  return {
    extinction,
    albedo: [0.9, 0.9, 0.9],
    anisotropy: 0.3,
    height,
    ...(planet && { sphere: scene.spheres.indexOf(planet) }),
  };
}

export function surroundingsControls(folder: Controls): void {
  const haze = (scene: Scene): Scene['haze'] => scene.haze;
  const presence = <K extends 'sky' | 'haze'>(name: string, key: K, create: (scene: Scene) => Scene[K]): void =>
    folder.toggle(name, {
      get: (scene) => (key === 'sky' && scene.environment ? undefined : key in scene),
      set(draft, present) {
        if (present) draft[key] = create(draft);
        else delete draft[key];
      },
    });
  floorControls(folder);
  waveControls(folder, ({ floor }) => ((floor?.finish ?? 'matte') === 'matte' ? undefined : floor));
  presence('Sky', 'sky', () => DEFAULT_SCENE.sky);
  const sky = (scene: Scene): Scene['sky'] => (scene.environment ? undefined : scene.sky);
  folder.color('Zenith', field(sky, 'zenith'));
  folder.color('Horizon', field(sky, 'horizon'));
  folder.note('The sky is an image. For a plain sky, set Environment › Image to none.', ({ environment }) =>
    Boolean(environment),
  );
  presence('Haze', 'haze', hazeFor);
  folder.number(
    'Extinction',
    {
      get: (scene) => mapDefined(scene.haze, ({ extinction }) => Math.max(...extinction)),
      set({ haze: draft }, value) {
        const before = Math.max(...(draft?.extinction ?? []));
        if (draft) draft.extinction = before > 0 ? scale(draft.extinction, value / before) : [value, value, value];
      },
    },
    (value) => [0, Math.max(2 * value, 1.5 / (folder.editor.scene.haze?.height ?? 1))],
  );
  folder.color('Haze colour', field(haze, 'albedo'));
  folder.number('Haze height', field(haze, 'height'), (value) => [value / 20, 3 * value]);
  folder.number('Forward scatter', field(haze, 'anisotropy'), () => [-0.9, 0.9]);
}
