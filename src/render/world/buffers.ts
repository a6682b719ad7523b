// The buffers that are filled from here, by the names that the shaders give them.

import smooth from '../../../shaders/passes/smooth.wgsl?layout';
import ambient from '../../../shaders/world/ambient.wgsl?layout';
import bodies from '../../../shaders/world/bodies.wgsl?layout';
import camera from '../../../shaders/world/camera.wgsl?layout';
import chosenLight from '../../../shaders/world/chosen-light.wgsl?layout';
import display from '../../../shaders/world/display.wgsl?layout';
import floor from '../../../shaders/world/floor.wgsl?layout';
import glint from '../../../shaders/world/glint.wgsl?layout';
import haze from '../../../shaders/world/haze.wgsl?layout';
import lights from '../../../shaders/world/lights.wgsl?layout';
import materials from '../../../shaders/world/materials.wgsl?layout';
import reach from '../../../shaders/world/reach.wgsl?layout';
import scattering from '../../../shaders/world/scattering.wgsl?layout';
import sky from '../../../shaders/world/sky.wgsl?layout';

export const { FLOOR, NOTHING } = bodies.constants;
const { MOST_BODIES } = bodies.constants;
const { MOST_LIGHTS } = lights.constants;

export const UNIFORMS = {
  camera: camera.structs.Camera,
  this_sample: camera.structs.Sample,
  layers: display.structs.Layers,
  display: display.structs.Display,
  census: bodies.structs.Census,
  ground: floor.structs.Ground,
  sky: sky.structs.Sky,
  haze: haze.structs.Haze,
  crowd: ambient.structs.Crowd,
  batch: glint.structs.Batch,
  level: smooth.structs.Level,
};

export const ARRAYS = {
  bodies: { ...bodies.structs.Body, capacity: MOST_BODIES },
  materials: { ...materials.structs.Material, capacity: FLOOR + 1 },
  lights: { ...lights.structs.Light, capacity: MOST_LIGHTS },
  pairs: { ...lights.structs.Pair, capacity: MOST_LIGHTS * MOST_BODIES },
  efforts: { ...scattering.structs.Effort, capacity: MOST_LIGHTS },
  reaches: { ...reach.structs.Reach, capacity: MOST_LIGHTS * MOST_BODIES },
  bounds: { ...reach.structs.Bound, capacity: reach.constants.MOST_BOUNDS },
  prospects: { ...chosenLight.structs.Prospect, capacity: MOST_LIGHTS * MOST_BODIES },
};
