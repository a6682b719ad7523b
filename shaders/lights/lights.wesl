// The scene's lights, and for each its pairs: the specular bodies that it may shine on.

import package::lights::emitter::Emitter;
import package::scene::bounds::LightBounds;
import package::scene::culling::CountedList;

const MAX_LIGHTS = 32u;

struct Light {
  emitter: Emitter,
  // The bounds on the light's direct light.
  bounds: LightBounds,
  // All the light's pairs, taken as one.
  estimate: FluxEstimate,
  vpl: VplSource,
  // The light's pairs for each lobe of materials/connections.wesl. A glass ball is in both lists.
  reflecting: PairList,
  transmitting: PairList,
  // The number of points of the light that one sample of a surface takes.
  shadow_rays: u32,
}

// A run of `pairs`.
struct PairList {
  first: u32,
  count: u32,
  // The number of pairs that one sample of the picture takes. It is under `count` only in a large scene's preview.
  samples: u32,
}

// A light and one specular body, which may be the floor.
struct Pair {
  body: u32,
  // The bodies that may stand between the light and this one.
  between: CountedList,
  // The bounds on the light that leaves the body. They are filled in only if there is haze.
  bounds: LightBounds,
  estimate: FluxEstimate,
}

// For choosing among bodies before any is solved: a bounding ball, and the relative flux that leaves it.
struct FluxEstimate {
  center: vec3f,
  radius: f32,
  flux: f32,
}

// How a light is sampled for a virtual point light. It is all zero for a light that is left to the random walk.
struct VplSource {
  // The probability that the virtual point light is taken from this light.
  probability: f32,
  // That probability over the solid angle of the light's beam, before and after a reflection.
  direct_density: f32,
  reflected_density: f32,
}

@group(0) @binding(10) var<storage> lights: array<Light, MAX_LIGHTS>;
@group(0) @binding(11) var<storage> pairs: array<Pair>;
