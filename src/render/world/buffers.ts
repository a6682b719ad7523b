// The layouts of the buffers that the host fills, by the names that the shaders give those buffers.

import aTrous from '../../../shaders/film/a_trous.wesl?layout';
import display from '../../../shaders/film/display.wesl?layout';
import gbuffer from '../../../shaders/film/gbuffer.wesl?layout';
import upsampling from '../../../shaders/film/upsampling.wesl?layout';
import paths from '../../../shaders/glints/paths.wesl?layout';
import charts from '../../../shaders/lights/charts.wesl?layout';
import environment from '../../../shaders/lights/environment.wesl?layout';
import importance from '../../../shaders/lights/importance.wesl?layout';
import lights from '../../../shaders/lights/lights.wesl?layout';
import targets from '../../../shaders/lights/photon_targets.wesl?layout';
import selection from '../../../shaders/lights/selection.wesl?layout';
import sky from '../../../shaders/lights/sky.wesl?layout';
import materials from '../../../shaders/materials/materials.wesl?layout';
import pattern from '../../../shaders/materials/pattern.wesl?layout';
import thinFilm from '../../../shaders/materials/thin_film.wesl?layout';
import haze from '../../../shaders/media/haze.wesl?layout';
import bokeh from '../../../shaders/passes/bokeh.wesl?layout';
import convergence from '../../../shaders/passes/convergence.wesl?layout';
import batch from '../../../shaders/scene/batch.wesl?layout';
import bodies from '../../../shaders/scene/bodies.wesl?layout';
import camera from '../../../shaders/scene/camera.wesl?layout';
import floorMap from '../../../shaders/scene/floor_map.wesl?layout';
import floor from '../../../shaders/shapes/floor.wesl?layout';

export const { FLOOR, NOTHING } = bodies.constants;
const { MAX_LIGHTS } = lights.constants;

export const UNIFORMS = {
  camera: camera.structs.Camera,
  this_sample: camera.structs.Sample,
  display: display.structs.Display,
  counts: bodies.structs.Counts,
  ground: floor.structs.Ground,
  pattern: pattern.structs.Pattern,
  sky: sky.structs.Sky,
  environment: environment.structs.Environment,
  haze: haze.structs.Haze,
  light_culling: selection.structs.LightCulling,
  batch: batch.structs.Batch,
  level: aTrous.structs.Level,
  bokeh_round: bokeh.structs.BokehRound,
  check: convergence.structs.Check,
  preview: gbuffer.structs.Preview,
  small_light: upsampling.structs.SmallLight,
  emission: importance.structs.Emission,
  floor_map: floorMap.structs.FloorMap,
};

export const ARRAYS = {
  bodies: { ...bodies.structs.Body, capacity: FLOOR + 1 },
  materials: { ...materials.structs.Material, capacity: FLOOR + 1 },
  lights: { ...lights.structs.Light, capacity: MAX_LIGHTS },
  // Room for the most that a scene can have would take a megabyte, so these three buffers grow when they must.
  targets: { ...targets.structs.PhotonTarget, capacity: 64 },
  path_groups: { ...paths.structs.PathGroup, capacity: 64 },
  pairs: { ...lights.structs.Pair, capacity: 64 },
  charts: { ...charts.structs.Chart, capacity: charts.constants.MAX_CHARTS },
  fringes: { ...thinFilm.structs.Fringe, capacity: thinFilm.constants.FRINGE_ENTRIES },
  spot_cones: { ...selection.structs.SpotCone, capacity: selection.constants.MAX_SPOT_CONES },
};
