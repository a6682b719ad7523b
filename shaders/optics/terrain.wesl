// A planet's made-up land and seas. Twin: src/optics/terrain.ts.

// What a step along each axis adds to a cell's key.
const TERRAIN_STEPS = vec3u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);

// For four cells at once.
fn terrain_lattice(keys: vec4u) -> vec4f {
  var bits = (keys ^ (keys >> vec4u(15u))) * 0x2c1b3c6du;
  bits = (bits ^ (bits >> vec4u(12u))) * 0x297a2d39u;
  // The top 24 bits, less half their range.
  return vec4f(bitcast<vec4i>((bits & vec4u(0xffffff00u)) - 0x80000000u)) / 2147483648.0;
}

// Smooth noise in [-1, 1], with features one unit across.
fn terrain_noise(position: vec3f) -> f32 {
  let within = position - floor(position);
  let blend = within * within * (3.0 - 2.0 * within);
  let key = dot(bitcast<vec3u>(vec3i(floor(position))), TERRAIN_STEPS);
  let keys = key + vec4u(0u, 1u, 0u, 1u) * TERRAIN_STEPS.x + vec4u(0u, 0u, 1u, 1u) * TERRAIN_STEPS.y;
  let near = terrain_lattice(keys);
  let far = terrain_lattice(keys + TERRAIN_STEPS.z);
  let face = mix(near, far, blend.z);
  let edge = mix(face.xy, face.zw, blend.y);
  return mix(edge.x, edge.y, blend.x);
}

// Negative under a sea. `place` is a unit vector with z to the north and x to longitude 0. As on Titan, the
// ground sinks towards the north pole. Outside `low` to `high`, it is only sure to be on the right side.
fn terrain_elevation(place: vec3f, octaves: u32, low: f32, high: f32) -> f32 {
  var elevation = 0.46 - 0.4 * smoothstep(0.1, 0.9, place.z);
  var position = place * 4.0 + 11.0;
  var amplitude = 0.5;
  // All the octaves still to come add up to less than amplitude / (1 - 0.55).
  for (var octave = 0u; (octave < octaves) & (0.45 * max(low - elevation, elevation - high) < amplitude); octave++) {
    elevation += amplitude * terrain_noise(position);
    // Turning each octave hides the lattice.
    position = 2.3 * vec3f(0.8 * position.y + 0.6 * position.z, 0.8 * position.z - 0.6 * position.y, position.x);
    amplitude *= 0.55;
  }
  return elevation;
}
