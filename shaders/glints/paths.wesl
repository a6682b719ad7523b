// The paths that may give glints. src/render/world/glints.ts lists them in groups, and numbers them.

import package::glints::chain::ChainPaths;
import package::glints::connection::ConnectionPaths;
import package::glints::glint::Eye;
import package::optics::bokeh::aperture_point;
import package::scene::bodies::counts;
import package::scene::camera::on_lens;

// The tags of `PathGroup.kind`.
const DIRECT_PATH = 0u;
const CONNECTION_PATHS = 1u;
const CHAIN_PATHS = 2u;

// Behind a lens, each path is solved from this many of its points.
const LENS_POINTS = 16u;
@if(LENS) const EYES = LENS_POINTS;
@else const EYES = 1u;

// The centre, and then a Fibonacci spiral.
fn nth_lens_point(n: u32) -> vec2f {
  return aperture_point(max(f32(n) - 0.5, 0.0) / f32(LENS_POINTS - 1u), 0.618034 * f32(n), 0.0);
}

// Paths that differ only in which root they are, or in which spheres they meet. Every light has the same groups.
struct PathGroup {
  kind: u32,
  // The number of the path that follows the group's last, and how many paths the group has.
  end: u32,
  count: u32,
  connection: ConnectionPaths,
  chain: ChainPaths,
}

@group(0) @binding(21) var<storage> path_groups: array<PathGroup>;

// One path of one light, to one point of the lens.
struct GlintPath {
  light: u32,
  group: PathGroup,
  // The path's number within its group.
  index: u32,
  eye: Eye,
}

// The lights take turns, so that the paths with the fewest specular events come first.
fn nth_glint_path(n: u32) -> GlintPath {
  let path = n / EYES / counts.lights;
  var bracket = vec2u(0u, counts.path_groups - 1u);
  while bracket.x < bracket.y {
    let middle = (bracket.x + bracket.y) / 2u;
    bracket = select(vec2u(middle + 1u, bracket.y), vec2u(bracket.x, middle), path < path_groups[middle].end);
  }
  let group = path_groups[bracket.x];
  var eye = Eye(vec3f(0.0), true);
  @if(LENS) eye = Eye(on_lens(nth_lens_point(n % EYES)), n % EYES == 0u);
  return GlintPath(n / EYES % counts.lights, group, path + group.count - group.end, eye);
}
