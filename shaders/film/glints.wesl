// How a glint is drawn: as a point in the sum of samples, and as glare over the finished picture.

import package::film::display::display;
import package::glints::glint::{Glint, SPLATTED_ONLY};
import package::lights::emitter::share_of_rays;
import package::optics::bokeh::bokeh_share;
import package::optics::vector::largest;
import package::scene::bodies::NOTHING;
import package::scene::camera::{camera, pixel_solid_angle};

// A round has this many paths.
const GLINT_SLOTS = 8192u;
// Glare is measured in pixels of a picture this high, so that it looks the same at any size.
const GLARE_HEIGHT = 720.0;
// Bokeh of this radius has no glare.
const GLARE_DEFOCUS = 14.0;

// A slot for each path of the round and each point of the lens, and a bit for each that is set if it holds a glint.
@group(0) @binding(14) var<storage, read_write> solved: array<Glint>;
@group(0) @binding(15) var<storage, read_write> solved_bits: array<atomic<u32>>;

// The irradiance that the glint draws. The rest of a large image is drawn by the rays that hit the light.
fn drawn_irradiance(glint: Glint) -> vec3f {
  let defocus = sqrt(glint.defocus.x * glint.defocus.y);
  return glint.irradiance * display.glints * (1.0 - share_of_rays(glint.image_radius, defocus));
}

// The part of that which is drawn as a point, and not as bokeh.
fn point_irradiance(glint: Glint) -> vec3f {
  return drawn_irradiance(glint) * (1.0 - bokeh_share(glint.defocus.x));
}

// The point-spread function: a quadratic B-spline, at a pixel's centre this far from the glint.
// Wherever the glint lies within its pixel, the nine weights sum to 1 and have their centroid on it.
fn point_spread(offset: vec2f) -> f32 {
  let outer = max(1.5 - abs(offset), vec2f(0.0));
  let weights = select(0.5 * outer * outer, 0.75 - offset * offset, abs(offset) < vec2f(0.5));
  return weights.x * weights.y;
}

// The radiance at a pixel this far from a point that has so much in all. A very bright one would burn out all nine of
// its pixels, so a picture that has a white point keeps it within a round outline.
fn point_radiance(total: vec3f, offset: vec2f) -> vec3f {
  let radiance = total * point_spread(offset);
  let inside = saturate(1.7 - length(offset));
  let most = camera.white_point * 0.5 * inside * inside / (1.0 - inside + 1e-9);
  return radiance * select(min(most / (largest(radiance) + 1e-30), 1.0), 1.0, camera.white_point == 0.0);
}

// Left of the split is a conventional ray tracer, which sees a light directly but not in a mirror.
fn leftmost_column(first_body: u32) -> f32 {
  return select(display.split, 0.0, first_body == NOTHING);
}

// The radiance with which the glare pass draws the point in an upscaled picture. A splatted glint has 0.
fn overlaid_radiance(glint: Glint) -> vec3f {
  let irradiance = min(point_irradiance(glint), vec3f(1e18)) * f32(display.overlays_glints);
  let solid_angle = pixel_solid_angle(glint.pixel) / (camera.upscale * camera.upscale);
  return irradiance / max(solid_angle, largest(irradiance) * display.exposure / display.glint_ceiling);
}

// How many times wider than a point's the glare of an image is.
fn glare_width(glint: Glint) -> f32 {
  return 1.0 + 0.5 * min(glint.image_radius * GLARE_HEIGHT / camera.size.y, 1e3);
}

// The glare's strength is a fractional power of the image's exposed radiance: a lamp is a thousand times as bright as
// its image in a ball, and true glare would fill the picture.
fn glare_strength(glint: Glint) -> f32 {
  let side = camera.pixel_size * camera.size.y / GLARE_HEIGHT * glare_width(glint);
  let exposed = min(largest(glint.irradiance), 1e12) * display.exposure * display.glints;
  let radiance = min(exposed, 2e4 * side * side) / (side * side);
  let strength = pow(radiance + 1e-9, 0.45) * (0.25 * display.glare);
  // The strength is zero for the many faint glints, which then cost nothing. It fades as the glint's bokeh grows.
  let sharpness = 1.0 - smoothstep(0.0, GLARE_DEFOCUS, glint.defocus.x * GLARE_HEIGHT / camera.size.y);
  return strength * smoothstep(0.2, 0.8, strength) * sharpness * sharpness;
}

// A capture lists every glint in the picture. The screen needs only those that the glare pass draws.
fn worth_listing(glint: Glint) -> bool {
  let in_picture = all(glint.pixel >= vec2f(leftmost_column(glint.bodies.x), 0.0)) && all(glint.pixel <= camera.size);
  let shows = glare_strength(glint) > 0.0 || largest(overlaid_radiance(glint)) * display.exposure > 0.01;
  return in_picture && glint.role != SPLATTED_ONLY && (shows || display.lists_all_glints != 0u);
}

// Keeps a path's glint for the splat kernel, if the path gave one.
fn keep_glint(slot: u32, found: Glint) {
  if any(found.irradiance > vec3f(0.0)) {
    var glint = found;
    glint.to_list = u32(worth_listing(glint));
    solved[slot] = glint;
    atomicOr(&solved_bits[slot / 32u], 1u << (slot % 32u));
  }
}
