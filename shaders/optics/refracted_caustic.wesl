// What a pixel sees of the light through a glass ball. That light is infinite on a fold and on the axis, but its
// mean over the pixel is not. Symbols as in docs/mathematics.md. Twin: src/optics/refracted-caustic.ts.

import package::optics::caustic::softened_inverse;
import package::optics::refraction::{
  alhazen_glass_weights, alhazen_paraxial_spread, AlhazenGlassPath, AlhazenGlassPlane,
};
import package::optics::solver::ALHAZEN_TINY;

// Near the focus the fold and the axis meet, and their filters overlap. These limits on their widths were fitted
// to keep the flux there.
const FOLD_SHARE = 0.4;
const AXIS_SHARE = 0.5;

// The irradiance across the beam, over that which the ball's centre would get without the ball, if the surface
// lost none. It is a mean over a footprint that is `width` radii across, and over indices `ior_width` apart.
fn glass_concentration(plane: AlhazenGlassPlane, path: AlhazenGlassPath, width: f32, ior_width: f32) -> f32 {
  let b = plane.ratios.z;
  let cosines = path.cosines;
  let bends = -(alhazen_glass_weights(path.chords) * plane.ratios * plane.gaps).yzw;
  let curvature = path.sines.x * dot(bends, 1.0 / (cosines * cosines * cosines).yzw);
  let aberration = dot(bends, vec3f(1.0 / 6.0));
  // The footprint, as an angle about the centre, and how far the index moves D.
  let angle = min(width * b / cosines.z, 1.0);
  let dispersion = 2.0 * f32(path.chords) * path.sines.w * plane.ratios.w * ior_width / cosines.w;
  // The J2 that a receiver reaches by moving one footprint off the focus. J1 is three times that.
  let focus = pow(aberration * angle * angle + 1e-30, 1.0 / 3.0);
  let paraxial = alhazen_paraxial_spread(plane, path.chords);
  let deepest = FOLD_SHARE * min(paraxial, 0.0);
  let fold = min(2.0 * curvature * length(vec2f(angle, dispersion)), deepest * deepest) + ALHAZEN_TINY;
  let both = fold + 9.0 * focus * focus;
  // Glass that hardly bends light has J1 = -(b + c) cos i. That falls to zero at the rim, which is no fold to soften.
  let unbent = cosines.x * max(b + plane.ratios.y, -paraxial);
  let in_plane = softened_inverse(path.spreads.x, min(sqrt(both), unbent), fold / both);
  let across = softened_inverse(path.spreads.y, min(angle / (path.sines.x + ALHAZEN_TINY), AXIS_SHARE * focus), 0.0);
  return b * b * cosines.x * in_plane * across / (cosines.y * cosines.z);
}
