// How a light's output depends on direction and size. Twin: src/optics/emission.ts.

// The share of a spotlight's intensity that leaves at an angle with this cosine from its axis. The
// edge starts at `cos_outer` and is 1 / `sharpness` wide, in cosines.
fn spot_falloff(cos_axis: f32, cos_outer: f32, sharpness: f32) -> f32 {
  let t = saturate((cos_axis - cos_outer) * sharpness);
  return t * t * (3.0 - 2.0 * t);
}

// A sized light's image is drawn by rays that hit it when it is large, and from solved points when
// it is small. Both sides weigh by this share of the rays, so no light is lost or counted twice.
fn resolved_share(image_radius_in_pixels: f32) -> f32 {
  return smoothstep(1.5, 3.5, image_radius_in_pixels);
}
