// What a body is like at a point: a mirror coat over a matte base, either of which may be black.

struct Surface {
  albedo: vec3f,
  reflectance: vec3f,
}

fn coat_reflectance(id: u32, cos_incidence: f32) -> vec3f {
  let eta = materials[id].eta;
  let kappa = materials[id].kappa;
  return select(alhazen_fresnel(cos_incidence, eta, abs(kappa)), eta, kappa.x < 0.0);
}

fn sphere_surface(id: u32, normal: vec3f, cos_incidence: f32) -> Surface {
  var surface = Surface(materials[id].albedo, coat_reflectance(id, cos_incidence));
  if PLANETS && any(materials[id].north != vec3f(0.0)) {
    let north = materials[id].north;
    let meridian = materials[id].meridian;
    let elevation = terrain_elevation(normal * mat3x3f(meridian, cross(north, meridian), north));
    // Land is matte, and paler inland. The seas swallow what they do not reflect.
    let land = f32(elevation >= 0.0);
    surface.albedo *= land * (0.45 + 0.55 * smoothstep(0.0, 0.45, elevation));
    surface.reflectance *= 1.0 - land;
  }
  return surface;
}

// How much of a beam's footprint has the pattern's colour. Filtering here keeps the distance calm.
fn pattern_share(point: vec3f, direction: vec3f, beam_width: f32) -> f32 {
  let cells = point.xz / frame.pattern_size + frame.pattern_shift;
  let slant = sqrt(direction.xz * direction.xz + direction.y * direction.y) / (abs(direction.y) + 1e-9);
  // Less than the whole footprint, since samples across the pixel blur too.
  let blur = 0.6 * slant * min(beam_width / frame.pattern_size, 1e3) + 1e-6;
  let sharp = saturate(1.5 - blur);
  // Signed distance to the nearest edge of a cell.
  let inside = 0.5 - abs(2.0 * fract(0.5 * cells + 0.25) - 1.0);
  let wave = clamp(2.0 * inside / blur, vec2f(-1.0), vec2f(1.0)) * sharp;
  let width = 0.04;
  let middle = 0.5 - abs(inside) / blur;
  let covered = saturate(middle + 0.5 * width / blur) - saturate(middle - 0.5 * width / blur);
  let lines = mix(vec2f(width), covered, sharp);
  let share = select(0.5 - 0.5 * wave.x * wave.y, lines.x + lines.y - lines.x * lines.y, frame.pattern == GRID);
  return select(0.0, share, frame.pattern != 0u);
}

// `direction` is that of a ray that arrives or leaves, and `beam_width` that of its pixel's beam.
fn surface_at(id: u32, point: vec3f, normal: vec3f, direction: vec3f, beam_width: f32) -> Surface {
  var surface = sphere_surface(id, normal, dot(normal, direction));
  if id == FLOOR {
    let color = mix(surface.albedo, frame.pattern_albedo, pattern_share(point, direction, beam_width));
    // A mirror floor's colour is its reflectance.
    let mirror = f32(frame.mirror_floor);
    surface = Surface(color * (1.0 - mirror), surface.reflectance * mix(vec3f(1.0), color, mirror));
  }
  return surface;
}
