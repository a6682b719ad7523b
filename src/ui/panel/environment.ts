// The folder for the environment image.

import { BUILT_IN_IMAGES, type BuiltInImage, isBuiltIn } from '../../scene/built-in-images.ts';
import { placementOf, removeEnvironment } from '../../scene/environment.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { Environment, Scene } from '../../scene/schema.ts';
import { chooseImage } from '../files.ts';
import { read, write } from '../persistence.ts';
import { type Controls, field } from './controls.ts';

const NONE = 'none';
const OWN = 'your own';
const OWN_KEY = 'alhazen.image';

/** The intensity at which each looks its best, at exposure 0. */
const INTENSITIES: Record<BuiltInImage, number> = {
  sunset: 0.4,
  dawn: 0.25,
  sky: 0.45,
  venice: 0.25,
  city: 0.6,
  forest: 0.65,
  night: 1.2,
  studio: 0.2,
};

const intensityFor = (image: BuiltInImage, { display }: Scene): number =>
  Math.min(Number((INTENSITIES[image] / 2 ** (display?.exposure ?? 0)).toPrecision(2)), LIMITS.radiance);

/** The user's last image, with its brightness and rotation, so that trying a built-in one is not the end of it. */
function storedOwn(): Environment | undefined {
  try {
    return placementOf(JSON.parse(read(OWN_KEY) ?? ''));
  } catch {
    return undefined;
  }
}

export function environmentControls(folder: Controls): void {
  const environment = (scene: Scene): Scene['environment'] => scene.environment;
  let lastOwn = storedOwn();
  folder.editor.watch(() => {
    const { environment: shown } = folder.editor.scene;
    const own = shown && !isBuiltIn(shown.image) ? placementOf(shown) : lastOwn;
    if (JSON.stringify(own) !== JSON.stringify(lastOwn)) write(OWN_KEY, JSON.stringify(own));
    lastOwn = own;
  });
  folder.choice(
    'Image',
    {
      get: ({ environment: shown }) => (shown ? (isBuiltIn(shown.image) ? shown.image : OWN) : NONE),
      set(draft, choice) {
        if (choice === NONE) removeEnvironment(draft);
        else if (choice === OWN) draft.environment = lastOwn && { ...draft.environment, ...lastOwn };
        else
          draft.environment = {
            rotation: 0,
            ...draft.environment,
            image: choice,
            intensity: intensityFor(choice as BuiltInImage, draft),
          };
      },
    },
    [NONE, ...Object.keys(BUILT_IN_IMAGES), OWN],
    (_, option) => option !== OWN || lastOwn !== undefined,
  );
  folder.number('Brightness', field(environment, 'intensity', 1), (value) => [0, Math.max(2, 2 * value)]);
  folder.number('Rotation, °', field(environment, 'rotation', 0), (value) => [
    Math.min(value, -180),
    Math.max(value, 180),
  ]);
  folder.button('Open image…', chooseImage);
}
