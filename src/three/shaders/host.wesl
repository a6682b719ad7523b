// What each renderer supplies. The build removes these bodies, which only let the other files be checked.

// One vector of the table that src/three/table.ts writes.
fn table_entry(index: i32) -> vec4f {
  return vec4f();
}

// A constant, so that a scene without shadows compiles no lookups.
fn has_shadow_atlas() -> bool {
  return false;
}

// One over the depth of the nearest mesh, or 0. Rows count from the top.
fn shadow_texel(texel: vec2i) -> f32 {
  return 0.0;
}
