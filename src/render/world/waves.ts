// Waves, as the shaders take them.

import layout from '../../../shaders/materials/waves.wesl?layout';
import { radians } from '../../optics/vector.ts';
import type { Scene, Waves } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';

const { WAVE_PERIOD } = layout.constants;

/** The `waves` of the shaders' `Material`, if there are any. `ior` is 0 for a mirror. */
export function wavesFields(waves: Waves | undefined, ior: number, { camera }: Scene): Fields {
  if (!waves) return {};
  const wavenumber = waves.length ? 1 / waves.length : 0;
  const offset = camera.position.map((value) => (value * wavenumber) % WAVE_PERIOD);
  return { waves: { sigma: Math.tan(radians(waves.slope)), wavenumber, ior, offset } };
}
