// This kernel solves the glints through a glass ball, and in any body that is no solid sphere. It has one invocation
// for each light and path.

import package::film::glints::keep_glint;
import package::glints::connection::connection_glint;
import package::glints::paths::{CONNECTION_PATHS, nth_glint_path};
import package::scene::batch::{batch, BATCH_WORKGROUP};

@compute @workgroup_size(BATCH_WORKGROUP)
fn find_connection_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let path = nth_glint_path(batch.first + invocation.x);
  if invocation.x < batch.count && path.group.kind == CONNECTION_PATHS {
    let glint = connection_glint(path.light, path.group.connection, path.index, path.eye);
    keep_glint(batch.first_slot + invocation.x, glint);
  }
}
