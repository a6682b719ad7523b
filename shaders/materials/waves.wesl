// Waves on a sea or a shiny floor. Those that are larger than a pixel tilt the surface's normal. The rest make a
// Gaussian distribution of slopes about that tilt, so the total slope is the same from any distance
// (Bruneton, Neyret and Holzschuch 2010).

import package::materials::bsdf::{Bsdf, RoughLobe};
import package::optics::vector::PI;
import package::scene::ray::{footprint_along, slanted_footprint};

// The waves are sinusoids, each this much shorter than the last, and all with the same slope.
const WAVE_COUNT = 20u;
const WAVELENGTH_RATIO = 0.78;
// The share of the mean square slope that is in ripples, which are shorter than any of those.
const RIPPLE_SHARE = 0.06;
// The waves repeat after this many of the longest wavelength, so that f32 can place them anywhere in a large scene.
const WAVE_PERIOD = 64u;

struct Waves {
  // The RMS slope, or 0 for a smooth surface.
  sigma: f32,
  // 1 / the longest wavelength, or 0 if the waves have no visible shape.
  wavenumber: f32,
  // The liquid's index, or 0 for a mirror, whose reflectance is the same at all angles.
  ior: f32,
  // The camera's place within the waves' period, in wavelengths.
  offset: vec3f,
}

// Returns the tilt, and the share of the mean square slope that is too fine to be in it. The waves are plane waves
// in space, cut by the surface, so the same ones serve a floor and a planet.
fn resolved_waves(waves: Waves, point: vec3f, normal: vec3f, direction: vec3f, width: f32) -> vec4f {
  var place = point * waves.wavenumber + waves.offset;
  let footprint = slanted_footprint(direction, normal, min(width * waves.wavenumber, 1e3));
  var frequency = 1.0;
  var tilt = vec3f(0.0);
  var total = 1e-9;
  var resolved = 0.0;
  for (var n = 1u; n <= WAVE_COUNT; n++) {
    // Roberts's R3 sequence spreads the directions. Rounding the wave vector makes the sum periodic.
    let heading = normalize(fract(f32(n) * vec3f(0.8191725, 0.6710436, 0.5497005)) - 0.5);
    let wave_vector = round(heading * (frequency * f32(WAVE_PERIOD))) / f32(WAVE_PERIOD);
    let along = heading - dot(heading, normal) * normal;
    // Real crests are a few wavelengths long, so a footprint that runs along one still averages it out.
    let extent = footprint_along(footprint, along) + 0.15 * length(footprint.elongation);
    let weight = 1.0 - smoothstep(0.25, 0.65, frequency * extent);
    let slope = along * (weight * sin(2.0 * PI * (fract(dot(place, wave_vector) + heading.x) - 0.5)));
    tilt += slope;
    total += 0.5 * dot(along, along);
    resolved += 0.5 * dot(along, along) * weight * weight;
    // Each wave carries the shorter ones towards its crests, which hides that they are regular.
    place += slope * (0.09 / frequency);
    frequency /= WAVELENGTH_RATIO;
  }
  let share = (1.0 - RIPPLE_SHARE) / total;
  return vec4f(tilt * (waves.sigma * sqrt(share)), 1.0 - share * resolved);
}

// Roughens the specular lobe of a smooth BSDF, where it has one.
fn wavy_bsdf(waves: Waves, calm: Bsdf, point: vec3f, direction: vec3f, width: f32) -> Bsdf {
  var bsdf = calm;
  if waves.sigma > 0.0 && any(calm.specular > vec3f(0.0)) {
    var shape = vec4f(0.0, 0.0, 0.0, 1.0);
    if waves.wavenumber > 0.0 {
      shape = resolved_waves(waves, point, calm.normal, direction, width);
    }
    let tint = select(calm.specular, vec3f(1.0), waves.ior > 0.0);
    bsdf.rough = RoughLobe(waves.sigma, shape.xyz, waves.sigma * waves.sigma * shape.w, tint, waves.ior);
  }
  return bsdf;
}
