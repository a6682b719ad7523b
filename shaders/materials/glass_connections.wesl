// The specular connections through a glass ball, by one to three chords.

import package::materials::glass::{glass_ior, glass_power, glass_tint, is_above_floor};
import package::materials::materials::materials;
import package::optics::refracted_caustic::glass_concentration;
import package::optics::refraction::{
  alhazen_glass_entry, alhazen_glass_exit, alhazen_glass_next, alhazen_glass_path, alhazen_glass_plane,
  alhazen_glass_roots, alhazen_glass_transmittance, AlhazenGlassPath, AlhazenGlassPlane, AlhazenGlassRoots,
};
import package::optics::solver::{alhazen_end, ALHAZEN_ON_SURFACE};
import package::scene::bodies::bodies;
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::{footprint_along, Leg, Receiver};
import package::shapes::connection::Connection;

// Paths with more chords carry under 1% of the light that falls on crown glass.
const MAX_CONNECTION_CHORDS = 3u;
// The solver has this many slots for the paths with one number of chords.
const SLOTS_PER_CHORD = 8u;

// The paths through one ball between two points, at one wavelength. They are counted, but not yet solved.
struct Refractions {
  // A bit for each slot that holds a path.
  mask: u32,
  wavelength: u32,
  plane: AlhazenGlassPlane,
  roots: array<AlhazenGlassRoots, MAX_CONNECTION_CHORDS>,
}

// A caustic is widened by as much as the picture's samples so far lie apart, so that they merge without grain or bands.
struct Blur {
  // The radius of the light that the source is a point of, and the samples' `spacing`.
  source_radius: f32,
  spacing: f32,
  // The samples' `dispersion_spacing`.
  dispersion: vec4f,
}

fn glass_solve(id: u32, wavelength: u32, source: vec4f, receiver: vec3f) -> Refractions {
  let center = bodies[id].center;
  let radius = bodies[id].radius;
  let source_end = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let receiver_end = alhazen_end(receiver, center, radius);
  let plane = alhazen_glass_plane(source_end, receiver_end, glass_ior(materials[id].glass, wavelength));
  let roots = array(alhazen_glass_roots(plane, 1u), alhazen_glass_roots(plane, 2u), alhazen_glass_roots(plane, 3u));
  let mask = roots[0].slots | (roots[1].slots << SLOTS_PER_CHORD) | (roots[2].slots << (2u * SLOTS_PER_CHORD));
  let ends_are_outside = min(source_end.clearance, receiver_end.clearance) > ALHAZEN_ON_SURFACE;
  return Refractions(select(0u, mask, ends_are_outside), wavelength, plane, roots);
}

// The least y of the normals at the ends of a path's chords. Any inner reflections are one chord on from the entry,
// and one back from the exit.
fn lowest_normal(plane: AlhazenGlassPlane, path: AlhazenGlassPath, entry: vec3f, exit: vec3f) -> f32 {
  var backwards = path;
  backwards.side = -path.side;
  let inner = min(alhazen_glass_next(plane, path, entry).y, alhazen_glass_next(plane, backwards, exit).y);
  return min(min(entry.y, exit.y), inner);
}

// The path in slot `k`.
fn glass_connection(id: u32, source: vec4f, receiver: Receiver, blur: Blur, found: Refractions, k: u32) -> Connection {
  let center = bodies[id].center;
  let radius = bodies[id].radius;
  let glass = materials[id].glass;
  let plane = found.plane;
  let path = alhazen_glass_path(plane, found.roots[k / SLOTS_PER_CHORD], k % SLOTS_PER_CHORD);
  let entry = alhazen_glass_entry(plane, path);
  let exit = alhazen_glass_exit(plane, path);

  var connection: Connection;
  connection.exists = is_above_floor(center, radius, lowest_normal(plane, path, entry.normal, exit.normal));
  connection.body = id;
  connection.entry = center + radius * entry.normal;
  connection.exit = center + radius * exit.normal;
  connection.to_source = Leg(entry.outward, select(distance(source.xyz, connection.entry), FAR, source.w == 0.0));
  connection.to_receiver = Leg(exit.outward, distance(receiver.point, connection.exit));
  connection.normal = exit.normal;
  connection.cos_incidence = path.cosines.x;
  connection.chords = path.chords;
  connection.curvature = glass_power(path.cosines.x, 1.0 / plane.ratios.w, path.chords) / radius;

  // A caustic changes fastest across the beam, in the path's plane.
  let across = cross(cross(plane.x, plane.y), exit.outward);
  let source_range = length(source.xyz - source.w * center) + NEAREST;
  let source_angle = 0.5 * blur.spacing * blur.source_radius / max(source_range, blur.source_radius);
  let of_source = source_angle * path.cosines.z / (plane.ratios.z + 1e-9);
  let width = length(vec2f(footprint_along(receiver.footprint, across) / radius, of_source));
  let ior_width = glass.dispersion * blur.dispersion[found.wavelength];
  let gain = glass_concentration(plane, path, width, ior_width) * alhazen_glass_transmittance(plane, path);
  let tint = glass_tint(glass, found.wavelength, f32(path.chords) * path.cosines.w);
  connection.irradiance = tint * min(gain / (source_range * source_range), 1e17);
  return connection;
}
