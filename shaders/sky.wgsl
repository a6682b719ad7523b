// The sky, and a smooth estimate of its light on matte surfaces.

fn sky_radiance(direction: vec3f) -> vec3f {
  let height = abs(direction.y);
  let low = (1.0 - height) * (1.0 - height);
  let facing = 0.5 + 0.5 * dot(direction, frame.glow_direction);
  let near_glow = facing * facing * facing;
  let clear = mix(frame.zenith, frame.horizon, low * low) + frame.glow * (near_glow * near_glow * low * low * low);

  // Streaks on a high deck, lit from the side of the glow.
  let deck = direction.xz / (height + 0.18);
  let swirl = sin(deck * vec2f(0.9, 1.7) + 1.3 * sin(deck.yx * vec2f(1.1, 0.6) + 2.0));
  let streaks = sin(deck.y * 2.1 + deck.x * 0.5 + 1.4 * swirl.x) * (0.6 + 0.4 * swirl.y);
  let cover = frame.clouds * smoothstep(0.0, 1.0, streaks) * saturate(6.0 * height);
  let cloud = 1.1 * frame.horizon + frame.glow * (0.05 + 0.35 * near_glow);
  // Below the horizon, where no floor hides it, the sky fades.
  return mix(clear, cloud, 0.6 * cover) * select(1.0, low, direction.y < 0.0);
}

// The mean radiance that a surface receives from the sky, less what the spheres cover of it.
fn sky_light(point: vec3f, normal: vec3f, receiver: u32) -> vec3f {
  var open = 0.6 + 0.4 * normal.y;
  for (var id = 0u; id < frame.sphere_count; id++) {
    let offset = spheres[id].center - point;
    let radius = spheres[id].radius;
    let inverse_distance = inverseSqrt(dot(offset, offset) + 1e-18);
    let sine = radius * inverse_distance;
    // A sphere's form factor, exact while all of it is above the horizon.
    let covered = dot(offset, normal) * inverse_distance * select(sine * sine, 1.0, sine > 1.0);
    open *= select(1.0, abs(1.0 - covered), (covered > 0.0) & (id != receiver));
  }
  return frame.mean_sky * open;
}
