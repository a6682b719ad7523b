// The environment image's settings, as the shaders' `Environment` has them.

import type { EnvironmentMap } from '../../environment/prepare.ts';
import { radians } from '../../optics/vector.ts';
import { placementOf } from '../../scene/environment.ts';
import type { Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';

export function environmentFields({ environment, floor, camera }: Scene, map: EnvironmentMap | undefined): Fields {
  if (!environment || !map) return {};
  const { intensity, rotation } = placementOf(environment);
  // From below, the floor is not there.
  const hasFloor = floor !== undefined && camera.position[1] > floor.height;
  return {
    rotation: [Math.cos(radians(rotation)), Math.sin(radians(rotation))],
    scale: map.unit * intensity,
    is_ready: true,
    has_floor: hasFloor,
    floor_albedo: hasFloor ? floor.albedo : [0, 0, 0],
    sampled_share: intensity > 0 ? map.distribution.shares[Number(hasFloor)] : 0,
  };
}
