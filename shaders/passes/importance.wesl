// The importance pass turns what the pilot photons found into a cumulative distribution over the cells. Before any
// pilot has flown, that is uniform.

import package::lights::importance::{CELL_COLUMNS, emission, importance_before, pilot_importance};

// A cell counts as good as the best of its four neighbours, since its pilots may have missed a corner.
fn importance_of(cell: u32, count: u32) -> u32 {
  let row_start = cell - cell % CELL_COLUMNS;
  let beside = row_start + (cell + vec2u(1u, CELL_COLUMNS - 1u)) % CELL_COLUMNS;
  let nearby = array(cell, beside.x, beside.y, (cell + CELL_COLUMNS) % count, (cell + count - CELL_COLUMNS) % count);
  var importance = 1u;
  for (var n = 0u; n < 5u; n++) {
    importance = max(importance, atomicLoad(&pilot_importance[nearby[n]]));
  }
  return importance;
}

// There are so few cells that one invocation adds them up.
@compute @workgroup_size(1)
fn add_up_importance() {
  let count = emission.rows * CELL_COLUMNS;
  var total = 0u;
  for (var cell = 0u; cell < count; cell++) {
    total += importance_of(cell, count);
    importance_before[cell + 1u] = total;
  }
}
