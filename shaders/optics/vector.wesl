// Small helpers for vectors and colours.

const PI = 3.14159265;

// The zero vector stays zero.
fn unit(v: vec3f) -> vec3f {
  return v * inverseSqrt(dot(v, v) + 1e-30);
}

// Some unit vector at right angles to a unit vector.
fn perpendicular(v: vec3f) -> vec3f {
  return unit(cross(v, select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(v.x) < 0.5)));
}

// The unit vector at a polar angle from `axis`. `azimuth` is a share of the full turn.
fn spherical_direction(axis: vec3f, cosine: f32, sine: f32, azimuth: f32) -> vec3f {
  let angle = 2.0 * PI * (azimuth - 0.5);
  let sideways = perpendicular(axis);
  return cosine * axis + sine * (cos(angle) * sideways + sin(angle) * cross(axis, sideways));
}

fn channel_sum(color: vec3f) -> f32 {
  return color.r + color.g + color.b;
}

fn largest(v: vec3f) -> f32 {
  return max(v.x, max(v.y, v.z));
}

// Evenly spread values in [0, 1) over neighbouring pixels (interleaved gradient noise, Jimenez 2014).
fn pixel_noise(pixel: vec2f) -> f32 {
  return fract(52.9829189 * fract(dot(floor(pixel), vec2f(0.06711056, 0.00583715))));
}
