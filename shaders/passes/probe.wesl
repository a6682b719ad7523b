// One solve with its result read back, for the inspector to compare with the twin.

import package::optics::paper::paper_solve;
import package::optics::solver::{alhazen_solve, AlhazenEnd};

struct Probe {
  source: AlhazenEnd,
  observer: AlhazenEnd,
  use_paper: u32,
}

@group(0) @binding(0) var<uniform> probe: Probe;
// The result is the normal, and 1 if the reflection is visible.
@group(0) @binding(1) var<storage, read_write> result: vec4f;

@compute @workgroup_size(1)
fn solve_probe() {
  var solution = alhazen_solve(probe.source, probe.observer);
  if probe.use_paper != 0u {
    solution = paper_solve(probe.source, probe.observer);
  }
  result = vec4f(solution.normal, f32(solution.visible));
}
