// What each renderer supplies. The build removes these bodies, which only let the other files be checked.

// A bit for each part that this material is compiled with. It is a constant, so the other parts cost nothing.
fn compiled_parts() -> i32 {
  return 0;
}

// One vector of the table that src/three/table.ts writes.
fn table_entry(index: i32) -> vec4f {
  return vec4f();
}

// 1 / depth of the nearest mesh, or 0. Rows count from the top.
fn shadow_texel(texel: vec2i) -> f32 {
  return 0.0;
}

// A trilinear sample of the texture that src/three/blur-table.ts fills.
fn blur_sample(place: vec3f) -> vec4f {
  return vec4f();
}
