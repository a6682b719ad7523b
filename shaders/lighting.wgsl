// The three ways by which light reaches a point: straight, by way of a sphere, and by way of a
// shiny floor. `receiver` is the body that the point is on, or NOTHING in haze.

struct Arrival {
  // Back along the light.
  direction: vec3f,
  // Across the beam.
  irradiance: vec3f,
}

// The leg of a path from a point to a light.
struct Leg {
  direction: vec3f,
  range: f32,
  // The light's intensity that way, or its irradiance if distant.
  power: vec3f,
  distant: bool,
}

fn haze_crossing(origin: vec3f, direction: vec3f, range: f32) -> Crossing {
  let medium = Medium(frame.haze_center, frame.haze_radius, frame.haze_axes, max(frame.haze_top, NEAREST));
  return medium_crossing(medium, origin, direction, range);
}

fn transmittance(origin: vec3f, direction: vec3f, range: f32) -> vec3f {
  if !HAZE {
    return vec3f(1.0);
  }
  return attenuation(haze_crossing(origin, direction, range), range);
}

fn attenuation(crossing: Crossing, range: f32) -> vec3f {
  return exp(-min(frame.extinction * medium_column(crossing, range), vec3f(80.0)));
}

fn leg_to_light(light: Light, point: vec3f) -> Leg {
  let offset = light.position - light.finite * point;
  let range = sqrt(dot(offset, offset) + NEAREST * NEAREST);
  let direction = offset * (1.0 / range);
  let beam = spot_falloff(-dot(direction, light.axis), light.cos_outer, light.sharpness);
  return Leg(direction, select(range, FAR, light.finite == 0.0), light.power * beam, light.finite == 0.0);
}

// A range of 0 where no light arrives anyway ends the search for a blocker at once.
fn range_if(lit: bool, range: f32) -> f32 {
  return select(0.0, range, lit);
}

fn shines(leg: Leg) -> bool {
  return leg.power.r + leg.power.g + leg.power.b > 0.0;
}

fn direct_light(light: Light, point: vec3f, receiver: u32) -> Arrival {
  let leg = leg_to_light(light, point);
  let range = range_if(shines(leg), leg.range);
  let shadowed = blocked(candidates(receiver, leg.direction), point, leg.direction, range, receiver);
  let share = select(select(1.0 / (leg.range * leg.range), 1.0, leg.distant), 0.0, shadowed);
  return Arrival(leg.direction, leg.power * share * transmittance(point, leg.direction, leg.range));
}

// The closed form, with the point as the paper's observer.
fn mirrored_light(light: Light, pair: Pair, point: vec3f, receiver: u32) -> Arrival {
  let center = spheres[pair.sphere].center;
  let radius = spheres[pair.sphere].radius;
  let source = alhazen_end(light.position, light.finite * center, light.finite * radius);
  let observer = alhazen_end(point, center, radius);
  var solution = alhazen_solve(source, observer);
  if PAPER && frame.use_paper != 0u {
    solution = paper_solve(source, observer);
  }

  let specular = center + radius * solution.normal;
  let incoming = leg_to_light(light, specular);
  let offset = point - specular;
  let range = sqrt(dot(offset, offset) + NEAREST * NEAREST);
  let outgoing = offset * (1.0 / range);
  // The longer leg has the surer direction.
  let cosine = select(dot(outgoing, solution.normal), dot(incoming.direction, solution.normal), incoming.range > range);

  var lit = solution.visible & shines(incoming) & (specular.y >= frame.floor_y) & (pair.sphere != receiver);
  lit &= !blocked(pair.between, specular, incoming.direction, range_if(lit, incoming.range), NOTHING);
  lit &= !blocked(candidates(pair.sphere, outgoing), specular, outgoing, range_if(lit, range), receiver);
  let share = select(0.0, alhazen_irradiance(incoming.range, range, radius, cosine, incoming.distant), lit);
  let through = transmittance(specular, incoming.direction, incoming.range) * transmittance(specular, outgoing, range);
  let reflectance = sphere_surface(pair.sphere, solution.normal, cosine).reflectance;
  return Arrival(-outgoing, incoming.power * share * reflectance * through);
}

// The paper's plane case: the light has an image as far below the floor as it is above.
fn floor_mirrored_light(light: Light, point: vec3f, receiver: u32) -> Arrival {
  let image = leg_to_light(light, folded(point, true));
  let down = turned_over(image.direction, true);
  let hit = floor_hit(point, down);
  let specular = point + hit.range * down;
  let rest = max(image.range - hit.range, 0.0);

  var lit = (hit.id == FLOOR) & shines(image);
  lit &= !blocked(candidates(receiver, down), point, down, range_if(lit, hit.range), receiver);
  lit &= !blocked(candidates(FLOOR, image.direction), specular, image.direction, range_if(lit, rest), NOTHING);
  let share = select(0.0, select(1.0 / (image.range * image.range), 1.0, image.distant), lit);
  let through = transmittance(point, down, hit.range) * transmittance(specular, image.direction, rest);
  return Arrival(down, image.power * share * surface_at(FLOOR, specular, UP, down, 0.0).reflectance * through);
}

fn has_shiny_floor() -> bool {
  return SHINY_FLOOR && frame.mirror_count > frame.mirror_spheres;
}

fn on_surface(arrival: Arrival, normal: vec3f) -> vec3f {
  let cosine = dot(arrival.direction, normal);
  return arrival.irradiance * select(0.0, cosine, cosine > 0.0);
}

// The irradiance from one light by way of every mirror.
fn reflected_irradiance(light: Light, point: vec3f, normal: vec3f, receiver: u32) -> vec3f {
  var irradiance = vec3f(0.0);
  if light.first_pair < light.end_pair {
    var index = light.first_pair;
    loop {
      irradiance += on_surface(mirrored_light(light, pairs[index], point, receiver), normal);
      continuing {
        index++;
        break if index >= light.end_pair;
      }
    }
  }
  if has_shiny_floor() && receiver != FLOOR {
    irradiance += on_surface(floor_mirrored_light(light, point, receiver), normal);
  }
  return irradiance;
}

// What a white matte surface sends back. `mirrored` says whether to include light by way of mirrors.
fn matte_radiance(point: vec3f, normal: vec3f, receiver: u32, mirrored: bool) -> vec3f {
  var irradiance = vec3f(0.0);
  if frame.light_count > 0u {
    var index = 0u;
    loop {
      let light = lights[index];
      irradiance += frame.direct * on_surface(direct_light(light, point, receiver), normal);
      if MIRRORED_LIGHT && mirrored {
        irradiance += reflected_irradiance(light, point, normal, receiver);
      }
      continuing {
        index++;
        break if index >= frame.light_count;
      }
    }
  }
  return irradiance / PI + frame.ambient * sky_light(point, normal, receiver);
}

// The radius in pixels of a light's image, for a beam that is `range` short of the light.
fn image_radius(light: Light, beam: Beam, range: f32) -> f32 {
  return light.radius / (select(beam_travel(beam, range).width, beam.spread, light.finite == 0.0) + ALHAZEN_TINY);
}
