// A forward photon tracer for the floor's reflected light, with every advantage that suits it: it aims
// only at the mirrors, takes directions from a low-discrepancy sequence, and uses the renderer's culling.

// Photons from one light towards one sphere.
struct Volley {
  axis: vec3f,
  // 1 - cos of the cone's half angle.
  opening: f32,
  light: u32,
  pair: u32,
  first: u32,
  // Turns intensity times reflectance into the fixed-point units of the tally.
  gain: f32,
}

@group(0) @binding(6) var<storage, read_write> tally: array<atomic<u32>>;
@group(0) @binding(7) var<uniform> volley: Volley;

@compute @workgroup_size(64)
fn shoot(@builtin(global_invocation_id) invocation: vec3u) {
  // Roberts's R2 sequence, in whole numbers so that it stays exact. A third step rounds the tally fairly.
  let bits = vec3u(3242174889u, 2447445413u, 2654435769u) * (volley.first + invocation.x);
  let random = vec3f(bits >> vec3u(8u)) / 16777216.0;
  let drop = volley.opening * random.x;
  let turn = 2.0 * PI * (random.y - 0.5);
  let sideways = perpendicular(volley.axis);
  let aside = cos(turn) * sideways + sin(turn) * cross(volley.axis, sideways);
  let direction = volley.axis * (1.0 - drop) + aside * sqrt(drop * (2.0 - drop));

  let pair = pairs[volley.pair];
  let light = lights[volley.light];
  let origin = light.position;
  let center = spheres[pair.sphere].center;
  let radius = spheres[pair.sphere].radius;
  let along = dot(center - origin, direction);
  let miss = center - origin - along * direction;
  let chord2 = radius * radius - dot(miss, miss);
  let range = along - sqrt(abs(chord2));
  let point = origin + range * direction;
  let normal = (point - center) / radius;
  let onward = reflect(direction, normal);
  let landing = floor_hit(point, onward);
  let pixel = pixel_of(point + landing.range * onward);

  var lit = chord2 > 0.0 && landing.id == FLOOR && all(pixel >= vec2f(0.0)) && all(pixel < frame.size);
  lit &= !blocked(pair.between, point, -direction, range_if(lit, range), NOTHING);
  lit &= !blocked(candidates(pair.sphere, onward), point, onward, range_if(lit, landing.range), NOTHING);
  if lit {
    let power = leg_to_light(light, point).power * coat_reflectance(pair.sphere, dot(normal, onward));
    atomicAdd(&tally[sum_index(vec2u(pixel))], u32(volley.gain * (power.r + power.g + power.b) + random.z));
  }
}
