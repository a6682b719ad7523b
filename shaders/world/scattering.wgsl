// The light that one leg of a ray gathers, from the haze along it and the matte point at its end:
//
//     L = sum over lights ( f E_direct + sum over mirrors f E_mirrored )
//
// f is cos / pi on a surface. In haze it is the phase function, and each term is an integral along the leg.

import { direct_light, floor_mirrored_light, lit_from, lit_from_center, sphere_mirrored_light } from './arrivals.wgsl';
import { census, FLOOR } from './bodies.wgsl';
import { this_sample } from './camera.wgsl';
import { Dice, roll_evenly } from './dice.wgsl';
import { display, layers } from './display.wgsl';
import { HAZE, LAMPS, MIRRORED_LIGHT, NEAR_LIGHTS, SHELLS, SHINY_FLOOR, SIZED_LIGHTS, SPHERES } from './features.wgsl';
import { has_shiny_floor } from './floor.wgsl';
import { crowd_within, Crowding, haze_station, HazeRay, steps_for } from './haze-samples.wgsl';
import { Light, light_from, lights, MOST_LIGHTS, Pair, pair_at, point_of_light } from './lights.wgsl';
import { bounds, is_within, Reach, reach_of_light, reaches } from './reach.wgsl';
import { is_in_haze, normal_of, scattered, scattered_by_roots, Station } from './station.wgsl';

struct Site {
  // Each carries nothing where it scatters nothing.
  along: HazeRay,
  matte: Station,
}

// What one sample of the picture spends on a light.
struct Effort {
  // Points of the light for a surface.
  rays: u32,
  // Its stretch of `pairs`, in which spheres come before shells.
  first_pair: u32,
  first_shell_pair: u32,
  end_pair: u32,
}

@group(0) @binding(28) var<storage> efforts: array<Effort, MOST_LIGHTS>;

fn has_matte(site: Site) -> bool {
  return any(site.matte.weight > vec3f(0.0));
}

fn scatters(site: Site) -> bool {
  return has_matte(site) || (HAZE && site.along.crossing.end > site.along.crossing.start);
}

// The stations at which one way of the light is taken: so many in haze, and then the matte point.
struct Tour {
  crowding: Crowding,
  in_haze: u32,
  count: u32,
}

fn tour_of(site: Site, reach: Reach, on_surface: u32) -> Tour {
  if HAZE {
    let crowding = crowd_within(site.along, reach);
    let steps = steps_for(crowding, reach);
    let is_reached = has_matte(site) & is_within(reach, site.matte.receiver.point);
    return Tour(crowding, steps, steps + select(0u, on_surface, is_reached));
  }
  return Tour(Crowding(), 0u, on_surface);
}

fn station_of(site: Site, tour: Tour, n: u32) -> Station {
  if HAZE && n < tour.in_haze {
    return haze_station(site.along, tour.crowding, n, tour.in_haze);
  }
  return site.matte;
}

// A light, as one sample of one pixel takes it.
struct Source {
  index: u32,
  whole: Light,
  // One point stands for it, unless it is wide. Then each station and each ray rolls for its own.
  point: Light,
  is_wide: bool,
  dice: Dice,
}

fn source_of(index: u32, dice: Dice) -> Source {
  let whole = lights[index];
  // A picture's first sample takes each light's centre, so that it is clean by itself. But a sketch would then
  // show a wide light's shadow as hard.
  if LAMPS && whole.radius > 0.0 && (dice.index > 0u || (efforts[index].rays > 1u && display.for_eye != 0u)) {
    return Source(index, whole, point_of_light(whole, roll_evenly(dice, 0u).xyz), true, dice);
  }
  // A narrow light's penumbra is too thin to show that all pixels take the same points.
  if SIZED_LIGHTS && !LAMPS {
    return Source(index, whole, light_from(whole, this_sample.light_offset), false, dice);
  }
  return Source(index, whole, whole, false, dice);
}

// Each station in haze has a sequence of its own. The rays from the matte point go through one together.
fn roll_for(source: Source, tour: Tour, n: u32) -> vec3f {
  let on_surface = n >= tour.in_haze;
  let turn = select(source.dice.index, source.dice.index * (tour.count - tour.in_haze) + n - tour.in_haze, on_surface);
  return roll_evenly(Dice(source.dice.pixel, turn), select(n, 0u, on_surface)).xyz;
}

fn scattered_directly(site: Site, source: Source) -> vec3f {
  let rays = select(1u, efforts[source.index].rays, LAMPS && source.is_wide);
  let tour = tour_of(site, reach_of_light(source.whole, false), rays);
  var radiance = vec3f(0.0);
  for (var n = 0u; n < tour.count; n++) {
    let at = station_of(site, tour, n);
    var shine = lit_from_center(source.point, at.receiver.point);
    if LAMPS && source.is_wide {
      shine = lit_from(source.whole, at.receiver.point, normal_of(at), roll_for(source, tour, n));
    }
    let share = select(1.0 / f32(rays), 1.0, is_in_haze(at));
    radiance += share * scattered(at, direct_light(source.index, shine, at.receiver));
  }
  return radiance;
}

fn light_at(source: Source, tour: Tour, n: u32) -> Light {
  if HAZE && LAMPS && source.is_wide {
    return point_of_light(source.whole, roll_for(source, tour, n));
  }
  return source.point;
}

// A mirror that is not concave cannot light itself. Without haze, a constant count is worth more than that saving.
fn stops_on_surface(site: Site, mirror: u32) -> u32 {
  return u32(!HAZE | (mirror != site.matte.receiver.body));
}

fn scattered_by_sphere(site: Site, source: Source, pair: Pair, reach: Reach) -> vec3f {
  let tour = tour_of(site, reach, stops_on_surface(site, pair.mirror));
  var radiance = vec3f(0.0);
  for (var n = 0u; n < tour.count; n++) {
    let at = station_of(site, tour, n);
    radiance += scattered(at, sphere_mirrored_light(light_at(source, tour, n), pair, at.receiver));
  }
  return radiance;
}

fn scattered_by_shell(site: Site, source: Source, pair: Pair, reach: Reach) -> vec3f {
  let tour = tour_of(site, reach, 1u);
  var radiance = vec3f(0.0);
  for (var n = 0u; n < tour.count; n++) {
    radiance += scattered_by_roots(station_of(site, tour, n), light_at(source, tour, n), pair);
  }
  return radiance;
}

fn scattered_by_floor(site: Site, source: Source) -> vec3f {
  let tour = tour_of(site, reach_of_light(source.whole, true), stops_on_surface(site, FLOOR));
  var radiance = vec3f(0.0);
  for (var n = 0u; n < tour.count; n++) {
    let at = station_of(site, tour, n);
    radiance += scattered(at, floor_mirrored_light(light_at(source, tour, n), at.receiver));
  }
  return radiance;
}

fn scattered_by_mirrors(site: Site, source: Source) -> vec3f {
  let first_shell = efforts[source.index].first_shell_pair;
  var radiance = vec3f(0.0);
  if SPHERES {
    for (var k = efforts[source.index].first_pair; k < first_shell; k++) {
      radiance += scattered_by_sphere(site, source, pair_at(k), reaches[k]);
    }
  }
  if SHELLS {
    for (var k = first_shell; k < efforts[source.index].end_pair; k++) {
      radiance += scattered_by_shell(site, source, pair_at(k), reaches[k]);
    }
  }
  if SHINY_FLOOR && has_shiny_floor() {
    radiance += scattered_by_floor(site, source);
  }
  return radiance;
}

// A bit for each light that may reach the site straight, and MOST_LIGHTS further up, by way of a mirror.
fn lights_at(site: Site) -> u32 {
  var bits = census.unbounded_lights;
  if !NEAR_LIGHTS {
    return bits;
  }
  for (var n = 0u; n < census.bounds; n++) {
    let reach = Reach(bounds[n].apex, bounds[n].cos_edge, bounds[n].axis, 0.0, 0.0);
    var is_reached = is_within(reach, site.matte.receiver.point);
    if HAZE {
      let crowding = crowd_within(site.along, reach);
      is_reached |= crowding.end > crowding.start;
    }
    bits |= select(0u, bounds[n].light_bit, is_reached);
  }
  return bits;
}

// `mirrored` says whether to include light by way of mirrors.
fn scattered_light(site: Site, dice: Dice, mirrored: bool) -> vec3f {
  let lit = lights_at(site);
  var radiance = vec3f(0.0);
  for (var bits = lit & select(0u, 0xffffu, layers.direct > 0.0); bits != 0u; bits &= bits - 1u) {
    radiance += scattered_directly(site, source_of(firstTrailingBit(bits), dice));
  }
  if MIRRORED_LIGHT && mirrored {
    for (var bits = lit >> MOST_LIGHTS; bits != 0u; bits &= bits - 1u) {
      radiance += scattered_by_mirrors(site, source_of(firstTrailingBit(bits), dice));
    }
  }
  return radiance;
}
