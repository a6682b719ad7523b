// The vertex stage of most passes: one triangle that covers the target.

import package::film::film::covering_corner;

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return covering_corner(corner);
}
