// All the paths that are drawn through a glass ball, for the page and for three.js: which exist, and what each carries.

import package::optics::refracted_caustic::glass_concentration;
import package::optics::refraction::{
  alhazen_glass_path, alhazen_glass_plane, alhazen_glass_roots, alhazen_glass_transmittance, alhazen_glass_weights,
  alhazen_off_axis, AlhazenGlassPath, AlhazenGlassPlane, AlhazenGlassRoots,
};
import package::optics::solver::{alhazen_end, ALHAZEN_ON_SURFACE};

// Paths with more chords carry under 1% of the light that falls on crown glass. `GlassPaths` has room for three.
const MAX_CONNECTION_CHORDS = 3u;
// The solver has this many slots for the paths with one number of chords.
const SLOTS_PER_CHORD = 8u;

// The paths through one ball between two ends, at one index of refraction. They are counted, but not yet solved.
struct GlassPaths {
  plane: AlhazenGlassPlane,
  // The solver's roots for one, two and three chords, less what is cheap to work out again. Registers are scarce here.
  folds: vec3f,
  lowest: vec3f,
  slots: vec3u,
}

// The source is a position with w = 1, or a direction with w = 0.
fn glass_paths(source: vec4f, receiver: vec3f, center: vec3f, radius: f32, ior: f32) -> GlassPaths {
  let first = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let last = alhazen_end(receiver, center, radius);
  let plane = alhazen_glass_plane(first, last, ior);
  let one = alhazen_glass_roots(plane, 1u);
  let two = alhazen_glass_roots(plane, 2u);
  let three = alhazen_glass_roots(plane, 3u);
  let slots = vec3u(one.slots, two.slots, three.slots) * u32(min(first.clearance, last.clearance) > ALHAZEN_ON_SURFACE);
  return GlassPaths(plane, vec3f(one.fold, two.fold, three.fold), vec3f(one.lowest, two.lowest, three.lowest), slots);
}

// A bit for each slot that holds a path. It is no member of the struct, which an Adreno GPU may keep in 16 bits.
fn glass_slots(paths: GlassPaths) -> u32 {
  return paths.slots.x | (paths.slots.y << SLOTS_PER_CHORD) | (paths.slots.z << (2u * SLOTS_PER_CHORD));
}

fn glass_path_in(paths: GlassPaths, slot: u32) -> AlhazenGlassPath {
  let n = slot / SLOTS_PER_CHORD;
  let off_axis = alhazen_off_axis(paths.plane, n + 1u);
  let grazing = dot(alhazen_glass_weights(n + 1u), paths.plane.grazing_arcs);
  let roots = AlhazenGlassRoots(n + 1u, off_axis, paths.folds[n], paths.lowest[n], grazing, 0u);
  return alhazen_glass_path(paths.plane, roots, slot % SLOTS_PER_CHORD);
}

// The direction across a beam in the paths' plane, along which a caustic changes fastest.
fn across_beam(plane: AlhazenGlassPlane, beam: vec3f) -> vec3f {
  return cross(cross(plane.x, plane.y), beam);
}

// The irradiance across a path's beam, over that which the ball's centre would get without the ball. It is a mean over
// a footprint, in radii, over a source of this angular width, and over indices `ior_width` apart.
fn glass_gain(
  plane: AlhazenGlassPlane, path: AlhazenGlassPath, footprint: f32, source_angle: f32, ior_width: f32,
) -> f32 {
  let width = length(vec2f(footprint, source_angle * path.cosines.z / (plane.ratios.z + 1e-9)));
  return glass_concentration(plane, path, width, ior_width) * alhazen_glass_transmittance(plane, path);
}
