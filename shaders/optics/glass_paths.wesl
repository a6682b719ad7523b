// All the paths that are drawn through a glass ball, for the page and for three.js: which exist, and what each carries.

import package::optics::refracted_caustic::glass_concentration;
import package::optics::refraction::{
  alhazen_glass_path, alhazen_glass_plane, alhazen_glass_roots, alhazen_glass_transmittance, AlhazenGlassPath,
  AlhazenGlassPlane, AlhazenGlassRoots,
};
import package::optics::solver::{alhazen_end, ALHAZEN_ON_SURFACE};

// Paths with more chords carry under 1% of the light that falls on crown glass. The two functions
// below that make and count the paths list the three.
const MAX_CONNECTION_CHORDS = 3u;
// The solver has this many slots for the paths with one number of chords.
const SLOTS_PER_CHORD = 8u;

// The paths through one ball between two ends, at one index of refraction. They are counted, but not yet solved.
struct GlassPaths {
  plane: AlhazenGlassPlane,
  roots: array<AlhazenGlassRoots, MAX_CONNECTION_CHORDS>,
  ends_are_outside: bool,
}

// The source is a position with w = 1, or a direction with w = 0.
fn glass_paths(source: vec4f, receiver: vec3f, center: vec3f, radius: f32, ior: f32) -> GlassPaths {
  let first = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let last = alhazen_end(receiver, center, radius);
  let plane = alhazen_glass_plane(first, last, ior);
  let roots = array(alhazen_glass_roots(plane, 1u), alhazen_glass_roots(plane, 2u), alhazen_glass_roots(plane, 3u));
  return GlassPaths(plane, roots, min(first.clearance, last.clearance) > ALHAZEN_ON_SURFACE);
}

// A bit for each slot that holds a path. It is no member of the struct, which an Adreno GPU may keep in 16 bits.
fn glass_slots(paths: GlassPaths) -> u32 {
  let roots = paths.roots;
  let slots = roots[0].slots | (roots[1].slots << SLOTS_PER_CHORD) | (roots[2].slots << (2u * SLOTS_PER_CHORD));
  return select(0u, slots, paths.ends_are_outside);
}

fn glass_path_in(paths: GlassPaths, slot: u32) -> AlhazenGlassPath {
  return alhazen_glass_path(paths.plane, paths.roots[slot / SLOTS_PER_CHORD], slot % SLOTS_PER_CHORD);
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
