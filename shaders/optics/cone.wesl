// Ray cones (Amanatides 1984), which track how wide a pixel is along a path. Twin: src/optics/cone.ts.

struct RayCone {
  width: f32,
  // The angle by which it widens.
  spread: f32,
}

fn cone_advance(cone: RayCone, range: f32) -> RayCone {
  return RayCone(clamp(cone.width + cone.spread * range, -1e15, 1e15), cone.spread);
}

// A round cone cannot follow astigmatism, so `curvature` is the mean of the mirror's two.
fn cone_reflect(cone: RayCone, curvature: f32) -> RayCone {
  return RayCone(cone.width, clamp(cone.spread + 2.0 * curvature * cone.width, -1e6, 1e6));
}
