// An equirectangular image as the sky. Its sun is not in it, but among the lights. src/environment/ prepares the
// textures. The image's top row is +y, its middle column faces -z, and +x is to the right of that.

import package::optics::vector::PI;

struct Environment {
  // The cosine and sine of the image's rotation about +y.
  rotation: vec2f,
  // The factor from a texture's value to radiance.
  scale: f32,
  // 1 once the image is there. It is 0 while the image is on its way, or cannot be had.
  is_ready: u32,
  floor_albedo: vec3f,
  // 1 if a floor hides the image's lower half.
  has_floor: u32,
  // The share of scattered rays that are drawn from the image's distribution.
  sampled_share: f32,
}

@group(0) @binding(40) var<uniform> environment: Environment;
// Each mip level is blurred on the sphere, with a standard deviation of about one of its texels.
@group(0) @binding(41) var environment_levels: texture_2d<f32>;
// Irradiance over pi, for each normal: of the whole image, and of its upper half. The end rows lie on the poles.
@group(0) @binding(42) var environment_irradiance: texture_2d_array<f32>;
// The sampling distribution, over cells of equal solid angle in bands from +y down. Red is a tabulated inverse CDF: in
// a band's row, of its cells, and in two more rows, of the bands. Green and blue are the cell's pdf. Each pair is for
// the whole image and for its upper half.
@group(0) @binding(43) var environment_distribution: texture_2d<f32>;
@group(0) @binding(44) var environment_sampler: sampler;

// A cone is filtered with a standard deviation of this share of its spread.
const FILTER_WIDTH = 1.0 / 3.0;
// The sine of the angle under the horizon within which a matte floor fades.
const FADE_HEIGHT = 0.07;

// A direction's place across the image, from 0 to 1.
fn image_u(direction: vec3f) -> f32 {
  let x = dot(environment.rotation, vec2f(direction.x, -direction.z));
  let z = dot(environment.rotation, vec2f(direction.z, direction.x));
  // atan2 is undefined at the poles, where both are 0.
  return 0.5 + atan2(x, select(-z, 1e-20, z == 0.0)) / (2.0 * PI);
}

fn image_v(direction: vec3f) -> f32 {
  return acos(clamp(direction.y, -1.0, 1.0)) / PI;
}

fn bilinear_radiance(uv: vec2f, level: f32) -> vec3f {
  return textureSampleLevel(environment_levels, environment_sampler, uv, level).rgb;
}

// A cubic B-spline of the finest level, from four bilinear lookups (Sigg and Hadwiger 2005). It shows no texels,
// however far it is magnified. As `strength` goes to 0, the four close in on one bilinear lookup.
fn bicubic_radiance(uv: vec2f, size: vec2f, strength: f32) -> vec3f {
  let t = fract(uv * size - 0.5);
  let s = 1.0 - t;
  let first = s * s * s / 6.0;
  let last = t * t * t / 6.0;
  let upper_weight = last + 2.0 / 3.0 - 0.5 * s * s * (2.0 - s);
  let low = uv - strength * (t + first / (1.0 - upper_weight)) / size;
  let high = uv + strength * (s + last / upper_weight) / size;
  return mix(
    mix(bilinear_radiance(low, 0.0), bilinear_radiance(vec2f(high.x, low.y), 0.0), upper_weight.x),
    mix(bilinear_radiance(vec2f(low.x, high.y), 0.0), bilinear_radiance(high, 0.0), upper_weight.x),
    upper_weight.y,
  );
}

// The mean radiance in a cone. `spread` is its full angle, and may be negative where the cone converges.
fn environment_radiance(direction: vec3f, spread: f32) -> vec3f {
  let uv = vec2f(image_u(direction), image_v(direction));
  let size = vec2f(textureDimensions(environment_levels));
  let texels = abs(spread) * size.y / PI;
  if texels < 0.5 {
    return environment.scale * bicubic_radiance(uv, size, saturate(2.0 - 4.0 * texels));
  }
  return environment.scale * bilinear_radiance(uv, log2(FILTER_WIDTH * texels));
}

fn irradiance_lookup(uv: vec2f) -> vec3f {
  let rows = f32(textureDimensions(environment_irradiance).y);
  let place = vec2f(uv.x, (0.5 + uv.y * (rows - 1.0)) / rows);
  return textureSampleLevel(environment_irradiance, environment_sampler, place, environment.has_floor, 0.0).rgb;
}

// The cosine-weighted mean radiance about a normal, without shadows. A floor stands in for the image's lower half.
fn environment_mean_radiance(normal: vec3f) -> vec3f {
  let from_floor = environment.floor_albedo * irradiance_lookup(vec2f(0.0)) * (0.5 - 0.5 * normal.y);
  return environment.scale * (irradiance_lookup(vec2f(image_u(normal), image_v(normal))) + from_floor);
}

// A matte floor fades out towards the horizon, into the image's own ground, or it would end in a ruled line.
fn floor_transparency(direction: vec3f) -> f32 {
  return 1.0 - smoothstep(0.0, FADE_HEIGHT, abs(direction.y));
}

fn distribution_cells() -> vec2u {
  return textureDimensions(environment_distribution) - vec2u(0u, 2u);
}

// The whole part of the result is the cell or band that a row's table gives, and the rest is a uniform place in it.
fn invert_cdf(row: u32, u: f32) -> f32 {
  let entry = min(u, 0.99999) * f32(distribution_cells().x);
  return textureLoad(environment_distribution, vec2u(u32(entry), row), 0).r + 0.999 * fract(entry);
}

// Samples a direction, more often where the image is bright.
fn sample_environment(u: vec2f) -> vec3f {
  let cells = distribution_cells();
  let band = invert_cdf(cells.y + environment.has_floor, u.x);
  let azimuth = 2.0 * PI * (invert_cdf(u32(band), u.y) / f32(cells.x) - 0.5);
  let y = 1.0 - 2.0 * band / f32(cells.y);
  let level = sqrt(saturate(1.0 - y * y)) * vec2f(sin(azimuth), -cos(azimuth));
  return vec3f(dot(environment.rotation, level), y, dot(environment.rotation, vec2f(level.y, -level.x)));
}

// The pdf of `sample_environment`, by solid angle.
fn environment_pdf(direction: vec3f) -> f32 {
  let cells = distribution_cells();
  let cell = min(vec2u(vec2f(image_u(direction), 0.5 - 0.5 * direction.y) * vec2f(cells)), cells - 1u);
  let texel = textureLoad(environment_distribution, cell, 0);
  return select(texel.g, texel.b, environment.has_floor != 0u);
}
