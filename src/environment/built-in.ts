// Each built-in image is a chunk of its own, which is fetched only when a scene uses it.

import type { BuiltInImage } from '../scene/built-in-images.ts';

const MODULES: Record<BuiltInImage, () => Promise<{ default: string }>> = {
  sunset: () => import('@pmndrs/assets/hdri/sunset.exr.js'),
  dawn: () => import('@pmndrs/assets/hdri/dawn.exr.js'),
  sky: () => import('@pmndrs/assets/hdri/sky.exr.js'),
  venice: () => import('@pmndrs/assets/hdri/venice.exr.js'),
  city: () => import('@pmndrs/assets/hdri/city.exr.js'),
  forest: () => import('@pmndrs/assets/hdri/forest.exr.js'),
  night: () => import('@pmndrs/assets/hdri/night.exr.js'),
  studio: () => import('@pmndrs/assets/hdri/studio.exr.js'),
};

export async function builtInFile(name: BuiltInImage): Promise<Blob> {
  const { default: dataUrl } = await MODULES[name]();
  return (await fetch(dataUrl)).blob();
}
