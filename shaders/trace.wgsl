// The trace pass: one ray a pixel, followed from mirror to mirror, and added to the sum of samples.

@group(0) @binding(6) var<storage, read_write> sum: array<f32>;

const MAX_BOUNCES = 10u;
// A ray that carries less than this of what it would see is dropped.
const FAINTEST = 1e-3;

// The sized lights that a ray passes through. The glints pass draws the rest of their images.
fn lamps_radiance(origin: vec3f, direction: vec3f, range: f32, beam: Beam, rays_only: bool) -> vec3f {
  var radiance = vec3f(0.0);
  for (var index = 0u; index < frame.light_count; index++) {
    let light = lights[index];
    let distant = light.finite == 0.0;
    let offset = light.center - light.finite * origin;
    let along = dot(offset, direction);
    let miss = offset - along * direction;
    let reach = select(along, FAR, distant);
    if along > 0.0 && reach <= range && dot(miss, miss) < light.radius * light.radius {
      let share = select(resolved_share(image_radius(light, beam, along)), 1.0, rays_only);
      let aim = spot_falloff(-dot(direction, light.axis), light.cos_outer, light.sharpness);
      radiance += light.radiance * share * aim * transmittance(origin, direction, reach);
    }
  }
  return radiance;
}

fn pixel_radiance(pixel: vec2f) -> vec3f {
  let conventional = pixel.x < frame.split;
  let mirrored = frame.reflected > 0.0 && !conventional;
  var origin = vec3f(0.0);
  var direction = normalize(ray_through(pixel + frame.jitter));
  var beam = Beam(0.0, frame.pixel_size);
  var hit = camera_hit(direction);
  var carried = vec3f(1.0);
  var radiance = vec3f(0.0);
  var sheen = vec3f(0.0);
  var bounces = 0u;
  loop {
    if SIZED_LIGHTS && frame.glints > 0.0 && bounces + frame.for_display > 0u {
      radiance += carried * lamps_radiance(origin, direction, hit.range, beam, conventional && bounces > 0u);
    }
    if HAZE && frame.haze_top > 0.0 {
      let crossing = haze_crossing(origin, direction, hit.range);
      let shift = fract(pixel_noise(pixel) + frame.haze_shift);
      radiance += carried * haze_radiance(HazeRay(origin, direction, crossing, shift), mirrored);
      carried *= attenuation(crossing, hit.range);
    }

    let id = hit.id;
    if id != NOTHING {
      origin += hit.range * direction;
      origin.y = select(origin.y, frame.floor_y, id == FLOOR);
      beam = beam_travel(beam, hit.range);
      let sphere = spheres[id & 0xffu];
      let normal = select(unit(origin - sphere.center), UP, id == FLOOR);
      let surface = surface_at(id, origin, normal, direction, beam.width);
      let base = carried * surface.albedo * saturate(1.0 - surface.reflectance);
      if any(base > vec3f(0.0)) {
        radiance += base * matte_radiance(origin, normal, id, mirrored);
      }
      sheen = select(vec3f(0.0), carried * floor_sheen(direction), id == FLOOR && !has_shiny_floor());
      carried *= surface.reflectance;
      direction = reflect(direction, normal);
      beam = beam_reflect(beam, select(1.0 / (sphere.radius + ALHAZEN_TINY), 0.0, id == FLOOR));
      hit = mirrored_hit(id, origin, direction);
    }
    bounces++;
    continuing {
      break if (id == NOTHING) | (bounces == MAX_BOUNCES) | all(carried < vec3f(FAINTEST));
    }
  }
  // A ray that was cut short sees the sky too, which is a better guess than black.
  return radiance + (carried + sheen) * frame.ambient * sky_radiance(direction);
}

@fragment
fn trace(@builtin(position) position: vec4f) {
  let radiance = min(pixel_radiance(position.xy), vec3f(BRIGHTEST));
  let index = sum_index(vec2u(position.xy));
  sum[index] += radiance.r;
  sum[index + 1u] += radiance.g;
  sum[index + 2u] += radiance.b;
}
