// The folder for the environment image.

import { BUILT_IN_IMAGES, type BuiltInImage, isBuiltIn } from '../../scene/built-in-images.ts';
import { removeEnvironment } from '../../scene/environment.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { Scene } from '../../scene/schema.ts';
import { chooseImage } from '../sharing.ts';
import { type Controls, field } from './controls.ts';

const NONE = 'none';
const OWN = 'your own';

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

const intensityFor = (image: string, { display }: Scene): number =>
  isBuiltIn(image)
    ? Math.min(Number((INTENSITIES[image] / 2 ** (display?.exposure ?? 0)).toPrecision(2)), LIMITS.radiance)
    : 1;

export function environmentControls(folder: Controls): void {
  const environment = (scene: Scene): Scene['environment'] => scene.environment;
  /** So that trying a built-in image is not the end of the user's. */
  let lastOwn: string | undefined;
  folder.editor.watch(() => {
    const image = folder.editor.scene.environment?.image;
    if (image && !isBuiltIn(image)) lastOwn = image;
  });
  folder.choice(
    'Image',
    {
      get: ({ environment: shown }) => (shown ? (isBuiltIn(shown.image) ? shown.image : OWN) : NONE),
      set(draft, choice) {
        const image = choice === OWN ? lastOwn : choice;
        if (!image || image === NONE) removeEnvironment(draft);
        else draft.environment = { rotation: 0, ...draft.environment, image, intensity: intensityFor(image, draft) };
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
