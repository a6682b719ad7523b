// The paths that may give glints. src/render/world/glints.ts lists them in groups, and numbers them.

import package::glints::chain::ChainPaths;
import package::glints::connection::ConnectionPaths;
import package::scene::bodies::counts;

// The tags of `PathGroup.kind`.
const DIRECT_PATH = 0u;
const CONNECTION_PATHS = 1u;
const CHAIN_PATHS = 2u;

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

// One path of one light.
struct GlintPath {
  light: u32,
  group: PathGroup,
  // The path's number within its group.
  index: u32,
}

// The lights take turns, so that the paths with the fewest specular events come first.
fn nth_glint_path(n: u32) -> GlintPath {
  let path = n / counts.lights;
  var bracket = vec2u(0u, counts.path_groups - 1u);
  while bracket.x < bracket.y {
    let middle = (bracket.x + bracket.y) / 2u;
    bracket = select(vec2u(middle + 1u, bracket.y), vec2u(bracket.x, middle), path < path_groups[middle].end);
  }
  let group = path_groups[bracket.x];
  return GlintPath(n % counts.lights, group, path + group.count - group.end);
}
