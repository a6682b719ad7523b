// Rays against the spheres and the floor. Every body is convex, so a ray skips the one that it
// leaves, by id, and no origin needs nudging by an epsilon.
//
// Hot loops, here and elsewhere, test at the bottom. A CPU adapter runs a loop's body once more than
// a test at the top asks for, and most of these loops run only once or twice.

struct Hit {
  id: u32,
  range: f32,
}

// Each hemisphere's half of an octahedron, flattened to a square grid. Twin: src/render/culling.ts.
fn direction_bin(direction: vec3f) -> u32 {
  let size = abs(direction.x) + abs(direction.y) + abs(direction.z) + ALHAZEN_TINY;
  let square = vec2f(direction.x + direction.z, direction.x - direction.z) / size;
  let cell = vec2u((square * 0.49999 + 0.5) * f32(BIN_GRID));
  return (select(0u, BIN_GRID, direction.y < 0.0) + cell.y) * BIN_GRID + cell.x;
}

// The list of spheres that a ray leaving this body may meet, nearest first.
fn candidates(leaving: u32, direction: vec3f) -> u32 {
  return lists[select(1u + leaving * BINS + direction_bin(direction), 0u, leaving >= FLOOR)];
}

// An entry is a float that its sphere is no nearer than, with the sphere's id in the low byte.
fn entry_gap(entry: u32) -> f32 {
  return bitcast<f32>(entry & 0xffffff00u);
}

// Does a sphere of the list, other than `receiver`, touch the segment?
fn blocked(list: u32, origin: vec3f, direction: vec3f, range: f32, receiver: u32) -> bool {
  var cursor = list;
  var entry = lists[cursor];
  var found = false;
  loop {
    let id = entry & 0xffu;
    let offset = spheres[id].center - origin;
    let radius = spheres[id].radius;
    let along = dot(offset, direction);
    let miss = offset - direction * select(0.0, select(along, range, along > range), along > 0.0);
    // The margin keeps a light that lies on a surface from shadowing itself by rounding.
    found = (dot(miss, miss) < 0.999996 * radius * radius) & (id != receiver) & (entry_gap(entry) < range);
    cursor++;
    entry = lists[cursor];
    continuing {
      break if found | (entry_gap(entry) >= range);
    }
  }
  return found;
}

// The floor has one side: from below it is not there.
fn floor_hit(origin: vec3f, direction: vec3f) -> Hit {
  let height = origin.y - frame.floor_y;
  let found = (height > 0.0) & (height < -direction.y * FAR);
  return Hit(select(NOTHING, FLOOR, found), select(FAR, height / (abs(direction.y) + ALHAZEN_TINY), found));
}

fn camera_hit(direction: vec3f) -> Hit {
  var hit = floor_hit(vec3f(0.0), direction);
  for (var id = 0u; id < frame.sphere_count; id++) {
    let sphere = spheres[id];
    let along = dot(sphere.center, direction);
    let miss = sphere.center - along * direction;
    let h = sphere.camera_clearance;
    // distance^2 - radius^2. Near the surface only the clearance has its digits.
    let power = dot(sphere.center, sphere.center) * h * (2.0 - h);
    let chord2 = select(sphere.radius * sphere.radius - dot(miss, miss), along * along - power, h < 0.3);
    let range = power / (abs(along) + sqrt(abs(chord2)) + ALHAZEN_TINY);
    if (along > 0.0) & (chord2 > 0.0) & (range < hit.range) {
      hit = Hit(id, range);
    }
  }
  return hit;
}

fn mirrored_hit(leaving: u32, origin: vec3f, direction: vec3f) -> Hit {
  var hit = floor_hit(origin, direction);
  var cursor = candidates(leaving, direction);
  var entry = lists[cursor];
  loop {
    let id = entry & 0xffu;
    let offset = spheres[id].center - origin;
    let radius = spheres[id].radius;
    let along = dot(offset, direction);
    let miss = offset - along * direction;
    let chord2 = radius * radius - dot(miss, miss);
    // Rounding may start a ray just inside a sphere that touches the last one.
    let range = abs(along - sqrt(abs(chord2)));
    if (along > 0.0) & (chord2 > 0.0) & (range < hit.range) & (entry_gap(entry) < FAR) {
      hit = Hit(id, range);
    }
    cursor++;
    entry = lists[cursor];
    continuing {
      break if entry_gap(entry) >= hit.range;
    }
  }
  return hit;
}
