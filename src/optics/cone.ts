// Ray cones (Amanatides 1984), which track how wide a pixel is along a path. Twin of shaders/optics/cone.wesl.

interface RayCone {
  width: number;
  /** The angle by which it widens. */
  spread: number;
}

export const coneAdvance = ({ width, spread }: RayCone, range: number): RayCone => ({
  width: width + spread * range,
  spread,
});

/** A round cone cannot follow astigmatism, so `curvature` is the mean of the mirror's two. */
export const coneReflect = ({ width, spread }: RayCone, curvature: number): RayCone => ({
  width,
  spread: spread + 2 * curvature * width,
});
