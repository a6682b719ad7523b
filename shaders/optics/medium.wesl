// A layer of haze over a plane or around a sphere. Its density is (1 - u)^3, where u is quadratic
// in position, 0 at the ground and 1 at the top. Along a ray that is a polynomial, so optical depth
// is exact with no marching. Twin: src/optics/medium.ts.

import package::optics::vector::PI;

struct Medium {
  center: vec3f,
  // The ground's radius; 0 for a plane.
  radius: f32,
  // The axes that count towards height: all for a sphere, y alone for a plane.
  axes: vec3f,
  top: f32,
}

// The stretch of a ray within the layer. Along it, 1 - u = peak - bend (t - densest)^2.
struct Crossing {
  start: f32,
  end: f32,
  densest: f32,
  peak: f32,
  bend: f32,
}

fn medium_crossing(medium: Medium, origin: vec3f, direction: vec3f, range: f32) -> Crossing {
  let offset = (origin - medium.center) * medium.axes;
  var heading = direction * medium.axes;
  // A level ray never leaves a level layer: tilt it by less than rounding would.
  heading.y = select(heading.y, 1e-7, dot(heading, heading) < 1e-14);
  let speed2 = dot(heading, heading);
  let densest = -dot(offset, heading) / speed2;
  let closest = offset + densest * heading;
  let outer = medium.radius + medium.top;
  let depth = medium.top * (medium.radius + outer);
  let room = max(outer * outer - dot(closest, closest), 0.0);
  let half_chord = sqrt(room) * inverseSqrt(speed2);
  let start = clamp(densest - half_chord, 0.0, range);
  return Crossing(start, clamp(densest + half_chord, start, range), densest, room / depth, speed2 / depth);
}

fn medium_density(crossing: Crossing, t: f32) -> f32 {
  let x = t - crossing.densest;
  let thickness = saturate(crossing.peak - crossing.bend * x * x);
  return thickness * thickness * thickness;
}

// The integral of density up to `range`. Four Gauss-Legendre nodes are exact for degree 6.
fn medium_column(crossing: Crossing, range: f32) -> f32 {
  let half_span = 0.5 * (clamp(range, crossing.start, crossing.end) - crossing.start);
  let nodes = vec4f(-0.8611363116, -0.3399810436, 0.3399810436, 0.8611363116);
  let weights = vec4f(0.3478548451, 0.6521451549, 0.6521451549, 0.3478548451);
  let x = crossing.start - crossing.densest + half_span * (1.0 + nodes);
  let thickness = saturate(crossing.peak - crossing.bend * x * x);
  return half_span * dot(weights, thickness * thickness * thickness);
}

// Henyey and Greenstein's phase function, per steradian. The angle is the one that light turns by.
fn medium_phase(cos_turn: f32, anisotropy: f32) -> f32 {
  let g = anisotropy;
  let base = 1.0 + g * g - 2.0 * g * cos_turn;
  return (1.0 - g * g) / (4.0 * PI * base * sqrt(base));
}

// The cosine of a turn, distributed as the phase function is when `u` is even in [0, 1).
fn medium_turn(u: f32, anisotropy: f32) -> f32 {
  let g = anisotropy;
  let x = 2.0 * u - 1.0;
  // The usual inverse, multiplied out so that it does not divide by g.
  return (x + 0.5 * g * (3.0 + x * x + g * (2.0 * x + g * (x * x - 1.0)))) / ((1.0 + g * x) * (1.0 + g * x));
}
