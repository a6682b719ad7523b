// The paths that may give glints. src/render/world/glints.ts lists them in groups, and numbers them.

import package::glints::chain::{chain_bodies, chain_glint, ChainPaths};
import package::glints::connection::{connection_glint, ConnectionPaths};
import package::glints::direct::direct_glint;
import package::glints::glint::Glint;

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

// A binary search among the first `count` groups.
fn group_of(path: u32, count: u32) -> PathGroup {
  var bracket = vec2u(0u, count - 1u);
  while bracket.x < bracket.y {
    let middle = (bracket.x + bracket.y) / 2u;
    bracket = select(vec2u(middle + 1u, bracket.y), vec2u(bracket.x, middle), path < path_groups[middle].end);
  }
  return path_groups[bracket.x];
}

fn glint_of(light: u32, path: u32, group_count: u32) -> Glint {
  let group = group_of(path, group_count);
  let index = path + group.count - group.end;
  if group.kind == DIRECT_PATH {
    return direct_glint(light);
  }
  @if(GLASS || NON_SPHERES) if group.kind == CONNECTION_PATHS {
    return connection_glint(light, group.connection, index);
  }
  return chain_glint(light, chain_bodies(group.chain, index));
}
