// The specular connections through a glass ball, by one to three chords.

import package::materials::glass::{glass_ior, glass_powers, glass_tint, is_above_floor, widening_power};
import package::materials::materials::materials;
import package::optics::glass_paths::{across_beam, glass_gain, glass_path_in, glass_paths, GlassPaths};
import package::optics::refraction::{
  alhazen_glass_entry, alhazen_glass_exit, alhazen_glass_next, AlhazenGlassPath, AlhazenGlassPlane,
};
import package::scene::bodies::bodies;
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::{footprint_along, Leg, Receiver};
import package::shapes::connection::Connection;

// The paths through one ball between two points, at one wavelength.
struct Refractions {
  wavelength: u32,
  paths: GlassPaths,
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
  let ior = glass_ior(materials[id].glass, wavelength);
  return Refractions(wavelength, glass_paths(source, receiver, bodies[id].center, bodies[id].radius, ior));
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
  let plane = found.paths.plane;
  let path = glass_path_in(found.paths, k);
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
  connection.curvature = widening_power(glass_powers(path.cosines.x, 1.0 / plane.ratios.w, path.chords)) / radius;

  let footprint = footprint_along(receiver.footprint, across_beam(plane, exit.outward)) / radius;
  let source_range = length(source.xyz - source.w * center) + NEAREST;
  let source_angle = 0.5 * blur.spacing * blur.source_radius / max(source_range, blur.source_radius);
  let ior_width = glass.dispersion * blur.dispersion[found.wavelength];
  let gain = glass_gain(plane, path, footprint, source_angle, ior_width);
  let tint = glass_tint(glass, found.wavelength, f32(path.chords) * path.cosines.w);
  connection.irradiance = tint * min(gain / (source_range * source_range), 1e17);
  return connection;
}
