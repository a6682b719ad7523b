// The glints pass: one invocation for each light and sequence of up to three mirrors. It solves
// that path for the camera, checks every leg, and adds the light's image to the sum of samples.

// The bits of floats: WGSL has no atomic float.
@group(0) @binding(6) var<storage, read_write> sum: array<atomic<u32>>;
@group(0) @binding(7) var<storage, read_write> glints: array<Glint>;
// The arguments of the glare pass's indirect draw. The second counts the glints.
@group(0) @binding(8) var<storage, read_write> draw: array<atomic<u32>, 4>;

// Sequences are numbered by length, from the empty one, which is the light seen directly.
fn mirrors_of(sequence: u32) -> vec3u {
  let count = max(frame.mirror_count, 1u);
  var rest = sequence;
  var order = 0u;
  for (var of_order = 1u; rest >= of_order && order < 3u; order++) {
    rest -= of_order;
    of_order *= select(count - 1u, count, order == 0u);
  }
  var mirrors = vec3u(NOTHING);
  var mirror = count - 1u;
  for (var k = 0u; k < order; k++) {
    // No mirror follows itself.
    let choices = max(select(count - 1u, count, k == 0u), 1u);
    mirror = (mirror + 1u + rest % choices) % count;
    rest /= choices;
    mirrors[k] = select(mirror, FLOOR, mirror == frame.mirror_spheres);
  }
  return mirrors;
}

// A bounce off the floor is a straight line into the mirrored world, so only spheres need solving.
fn unfolded_chain(mirrors: vec3u, light: Light) -> Chain {
  var chain: Chain;
  var flipped = false;
  for (var k = 0u; k < 3u; k++) {
    let id = mirrors[k];
    flipped = flipped != (id == FLOOR);
    if id < FLOOR {
      chain.spheres[chain.count] = vec4f(folded(spheres[id].center, flipped), spheres[id].radius);
      chain.count++;
    }
  }
  chain.distant = light.finite == 0.0;
  let direction = turned_over(light.position, flipped);
  chain.source = select(folded(light.position, flipped), direction, chain.distant);
  return chain;
}

// The irradiance is zero where the path does not exist, or is blocked or out of sight.
fn solve_glint(light_index: u32, mirrors: vec3u) -> Glint {
  let light = lights[light_index];
  var chain = unfolded_chain(mirrors, light);
  let first = chain.spheres[0];
  var clearance = alhazen_end(vec3f(0.0), first.xyz, first.w).clearance;
  if mirrors.x < FLOOR {
    clearance = spheres[mirrors.x].camera_clearance;
  }
  var irradiance = light.power * min(chain_solve(&chain, clearance, frame.use_paper != 0u), 1.0 / (NEAREST * NEAREST));

  let pixel = pixel_of(chain_onward(&chain, 0u, vec3f(0.0)).xyz);
  var open = all(abs(pixel - 0.5 * frame.size) < 0.5 * frame.size + 1.5) && any(irradiance > vec3f(0.0));

  // Walk the path in the real world, from the camera to the light.
  var here = vec3f(0.0);
  var leaving = NOTHING;
  var flipped = false;
  var passed = 0u;
  var beam = Beam(0.0, frame.pixel_size);
  var radius = 0.0;
  for (var k = 0u; open; k++) {
    let id = select(mirrors[min(k, 2u)], NOTHING, k == 3u);
    let onward = chain_onward(&chain, passed, folded(here, flipped));
    let direction = turned_over(onward.xyz, flipped);
    let to_floor = floor_hit(here, direction).range;
    let to_goal = select(1.0 / max(onward.w, 1.0 / FAR), FAR, onward.w == 0.0);
    let range = min(to_floor, to_goal);
    let shadowed = blocked(candidates(leaving, direction), here, direction, range, id);
    open = (to_floor < to_goal) == (id == FLOOR) && !shadowed;
    irradiance *= transmittance(here, direction, range);
    if id == NOTHING {
      irradiance *= spot_falloff(-dot(direction, light.axis), light.cos_outer, light.sharpness);
      radius = image_radius(light, beam, range);
      break;
    }

    here += range * direction;
    beam = beam_travel(beam, range);
    var normal = UP;
    if id == FLOOR {
      here.y = frame.floor_y;
      flipped = !flipped;
    } else {
      normal = turned_over(chain.normals[passed], flipped);
      beam = beam_reflect(beam, 1.0 / spheres[id].radius);
      passed++;
    }
    irradiance *= surface_at(id, here, normal, direction, beam.width).reflectance;
    leaving = id;
  }
  return Glint(select(vec3f(0.0), irradiance, open), light_index, mirrors, radius, pixel);
}

fn add_to_sum(index: u32, amount: f32) {
  var seen = atomicLoad(&sum[index]);
  loop {
    let attempt = atomicCompareExchangeWeak(&sum[index], seen, bitcast<u32>(bitcast<f32>(seen) + amount));
    seen = attempt.old_value;
    continuing {
      break if attempt.exchanged;
    }
  }
}

// The point-spread function is a quadratic B-spline. Wherever the glint lies within its pixel, the
// nine weights sum to 1 and have their centroid on it.
fn splat(place: vec2f, irradiance: vec3f, leftmost: f32) {
  let within = fract(place);
  var weights = array(0.5 * (1.0 - within) * (1.0 - within), 0.5 + within * (1.0 - within), 0.5 * within * within);
  for (var n = 0u; n < 9u && any(irradiance > vec3f(0.0)); n++) {
    let pixel = floor(place) + vec2f(f32(n % 3u), f32(n / 3u)) - 0.5;
    if pixel.x >= leftmost && pixel.y > 0.0 && all(pixel < frame.size) {
      let secant = length(ray_through(pixel));
      let solid_angle = frame.pixel_size * frame.pixel_size / (secant * secant * secant);
      // The solid angle, or as much more as keeps the glint under the ceiling.
      let spread = max(largest(irradiance) / frame.glint_ceiling, solid_angle);
      let radiance = irradiance * weights[n % 3u].x * weights[n / 3u].y / spread;
      for (var channel = 0u; channel < 3u; channel++) {
        add_to_sum(sum_index(vec2u(pixel)) + channel, radiance[channel]);
      }
    }
  }
}

@compute @workgroup_size(GLINT_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let path = frame.first_path + invocation.x;
  if path >= frame.end_path {
    return;
  }
  let glint = solve_glint(path % frame.light_count, mirrors_of(path / frame.light_count));
  let leftmost = select(frame.split, 0.0, glint.mirrors.x == NOTHING);
  splat(glint.pixel, glint.irradiance * frame.glints * (1.0 - resolved_share(glint.image_radius)), leftmost);

  // The first sample uses the centre of each light. The display lists only what has glare.
  let in_picture = glint.pixel.x >= leftmost && glint.pixel.y >= 0.0 && all(glint.pixel <= frame.size);
  let wanted = select(largest(glint.irradiance) > 0.0, glare_strength(glint) > 0.0, frame.for_display != 0u);
  if frame.samples == 1u && in_picture && wanted {
    let slot = atomicAdd(&draw[1], 1u);
    if slot < arrayLength(&glints) {
      glints[slot] = glint;
    }
  }
}
