// The scene's lights, and for each its pairs: the mirrors that it may shine on.

import package::integrator::light_tracing::PhotonSource;
import package::lights::bounds::LightBounds;
import package::lights::emitter::Emitter;
import package::scene::culling::CountedList;

const MAX_LIGHTS = 16u;
// Of one light: two for each of 256 spheres, and one for each of 32 shells and the floor.
const MAX_PAIRS = 545u;

struct Light {
  emitter: Emitter,
  // Of its direct light.
  bounds: LightBounds,
  // All its pairs' mirrors, taken as one.
  mirrors: FluxEstimate,
  photons: PhotonSource,
  // Its pairs of each kind. A glass ball has one of each.
  reflecting: PairRange,
  refracting: PairRange,
  // How many points of it one sample of a surface takes.
  shadow_rays: u32,
}

// A run of `pairs`.
struct PairRange {
  first: u32,
  count: u32,
  // How many of them one sample of the picture connects by. Fewer than all only in the preview of a large scene.
  samples: u32,
}

// A light and one mirror: a body or the floor.
struct Pair {
  body: u32,
  // The other bodies that may stand between them.
  between: CountedList,
  // Of the light that leaves the mirror. Filled in only if there is haze.
  bounds: LightBounds,
  mirror: FluxEstimate,
}

// For choosing among mirrors before any is solved: a bounding ball, and the relative flux that leaves it.
struct FluxEstimate {
  center: vec3f,
  radius: f32,
  flux: f32,
}

@group(0) @binding(10) var<storage> lights: array<Light, MAX_LIGHTS>;
@group(0) @binding(11) var<storage> pairs: array<Pair>;
