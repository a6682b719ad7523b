// Smooth estimates of the light on a matte surface, as the mean radiance that it receives.

import { bodies, census, is_shell } from './bodies.wgsl';
import { candidate_at, nearby_candidates } from './culling.wgsl';
import { layers } from './display.wgsl';
import { CROWD } from './features.wgsl';
import { materials } from './materials.wgsl';
import { Receiver } from './reflection.wgsl';
import { FAR } from './scale.wgsl';
import { body_cover } from './shapes.wgsl';
import { sky } from './sky.wgsl';

// For the sketch of a crowd, and otherwise zero: see src/render/world/crowd.ts.
struct Crowd {
  overhead: vec3f,
  // A sphere counts up to this many radii away.
  reach: f32,
}

@group(0) @binding(32) var<uniform> crowd: Crowd;

// The sky's, where bodies leave this share of it open.
fn sky_light(normal: vec3f, open: f32) -> vec3f {
  return sky.mean * (layers.estimated_sky * (0.6 + 0.4 * normal.y) * open);
}

// From the bodies nearby alone. A convex mirror throws what it catches about evenly in all directions, so
// the pairs that are not solved are taken as a glow of their mirrors.
fn light_in_crowd(receiver: Receiver, normal: vec3f, mirrored: bool) -> vec3f {
  var open = 1.0;
  var covers = 1e-9;
  var glow = vec3f(0.0);
  let list = nearby_candidates(receiver.point - crowd.overhead);
  for (var other = candidate_at(list); other.gap < FAR; other = candidate_at(other.next)) {
    let offset = (bodies[other.id].center - receiver.point) / (bodies[other.id].radius * crowd.reach);
    let remoteness = min(dot(offset, offset), 1.0);
    let fade = select(1.0 - remoteness * remoteness, 1.0, is_shell(other.id));
    let cover = fade * body_cover(other.id, receiver.point, normal, receiver.body);
    open *= 1.0 - cover;
    covers += cover;
    glow += cover * materials[other.id].glow;
  }
  return sky_light(normal, open) + glow * (f32(mirrored) * (1.0 - open) / covers);
}

fn ambient_light(receiver: Receiver, normal: vec3f, mirrored: bool) -> vec3f {
  if CROWD && crowd.reach > 0.0 {
    return light_in_crowd(receiver, normal, mirrored);
  }
  var open = 1.0;
  for (var id = 0u; id < census.bodies; id++) {
    open *= 1.0 - body_cover(id, receiver.point, normal, receiver.body);
  }
  return sky_light(normal, open);
}
