// Solid glass, on spheres. Its outer reflection is that of a coat over a black base, so this file holds only what
// happens inside. A ray meets the surface at the same angle each time, and so needs no tracing there.

import package::optics::refraction::alhazen_turned;
import package::optics::vector::unit;
import package::scene::camera::this_sample;
import package::shapes::floor::ground;

struct Glass {
  // The optical depth of one diameter.
  absorption: vec3f,
  // The index at 587.6 nm.
  ior: f32,
  // (ior - 1) / the Abbe number, or 0 without dispersion.
  dispersion: f32,
}

// Wavelengths 0, 1 and 2 are those that this sample of the picture takes for red, green and blue. The d line,
// 587.6 nm, stands for all three.
const D_LINE = 3u;

// A bit for each wavelength that is needed to carry this colour through the glass.
fn glass_wavelengths(glass: Glass, color: vec3f) -> u32 {
  let channels = dot(vec3u(color > vec3f(0.0)), vec3u(1u, 2u, 4u));
  return select(u32(channels != 0u) << D_LINE, channels, glass.dispersion > 0.0);
}

fn glass_ior(glass: Glass, wavelength: u32) -> f32 {
  return glass.ior + glass.dispersion * this_sample.dispersion[wavelength];
}

// What is left in each channel of the light of one wavelength, after so many diameters of glass.
fn glass_tint(glass: Glass, wavelength: u32, diameters: f32) -> vec3f {
  let channels = vec3f(vec3u(0u, 1u, 2u) == vec3u(wavelength)) + f32(wavelength == D_LINE);
  return channels * exp(-min(glass.absorption * diameters, vec3f(80.0)));
}

// The cosine of the angle of refraction, which is also a chord's length in diameters.
fn cos_refraction(cos_incidence: f32, ior: f32) -> f32 {
  return sqrt(abs(ior * ior - 1.0 + cos_incidence * cos_incidence)) / ior;
}

// Where a ray comes out of a ball.
struct GlassExit {
  normal: vec3f,
  direction: vec3f,
  // The least y of the normals at the ends of the ray's chords.
  lowest: f32,
}

// The exit of a ray that enters along `direction` where the outward normal is `normal`, and has so many chords.
fn glass_exit(normal: vec3f, direction: vec3f, ior: f32, chords: u32) -> GlassExit {
  let cos_incidence = saturate(-dot(normal, direction));
  let sideways = direction + cos_incidence * normal;
  let tangent = unit(sideways);
  let incidence = vec2f(cos_incidence, length(sideways));
  let half_chord = vec2f(incidence.y / ior, cos_refraction(cos_incidence, ior));
  // The angle that the ray has gone round the centre, as a cosine and a sine.
  var turn = vec2f(1.0, 0.0);
  var lowest = normal.y;
  for (var chord = 0u; chord < chords; chord++) {
    turn = alhazen_turned(turn, alhazen_turned(half_chord, half_chord));
    lowest = min(lowest, dot(turn, vec2f(normal.y, tangent.y)));
  }
  let plane = mat2x3f(normal, tangent);
  return GlassExit(unit(plane * turn), unit(plane * alhazen_turned(turn, incidence)), lowest);
}

// The powers of a ball as a lens: that of its centre, and that in the ray's plane. Each is the curvature of a concave
// mirror of that power, times the ball's radius.
fn glass_powers(cos_incidence: f32, ior: f32, chords: u32) -> vec2f {
  let cosines = vec2f(1.0, max(cos_incidence, 0.05));
  return 1.0 / cosines - f32(chords) / (ior * vec2f(1.0, cos_refraction(cosines.y, ior)));
}

// A ray's cone must not vanish at a focus, so for it a ball counts as a convex mirror of its greater power.
fn widening_power(powers: vec2f) -> f32 {
  return max(abs(powers.x), abs(powers.y));
}

// The inside of a ball that is sunk in the floor is dark below it. `lowest` is the least y of the normals at the
// ends of a path's chords. The margin lets a resting ball touch the floor.
fn is_above_floor(center: vec3f, radius: f32, lowest: f32) -> bool {
  return center.y + radius * lowest >= ground.height - 1e-4 * radius;
}
