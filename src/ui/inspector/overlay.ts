// The path, the normal and the two angles, over the picture. The camera lies in their plane and sees
// it edge-on, so the plane is drawn folded open about the incoming ray, with its angles true.

import { addScaled, clamp, degrees, normalize, subtract, type Vector } from '../../optics/vector.ts';
import { depthOf, type Lens, project } from '../../scene/camera.ts';
import type { Light } from '../../scene/schema.ts';
import { polyline } from '../dom.ts';
import { dot, label, polar, wedge } from './drawing.ts';
import type { Geometry } from './geometry.ts';

/** Paths, each as the points where it meets a body, numbered as in the inspector. One without points is left out. */
export function drawPaths(paths: Vector[][], light: Light, lens: Lens): SVGElement[] {
  return paths.flatMap((points, index) => {
    const pixels = points.map((point) => project(lens, point)).filter((pixel) => pixel !== undefined);
    if (pixels.length === 0 || pixels.length < points.length) return [];
    const [point, apex] = [points[0], pixels[pixels.length - 1]];
    const source =
      light.type === 'distant'
        ? addScaled(point, normalize(light.direction), 9 * depthOf(lens, point))
        : light.position;
    // A light behind the camera has no pixel, but some of the way to it has.
    const [onward] = [1, 0.5, 0.1, 0.01].flatMap((share) => {
      const pixel = project(lens, addScaled(point, subtract(source, point), share));
      return pixel ? [pixel] : [];
    });
    return [
      polyline('ray source', [pixels[0], onward ?? pixels[0]]),
      ...(pixels.length > 1 ? [polyline(`ray chords-${pixels.length - 1}`, pixels)] : []),
      dot(apex, 7, 'ring'),
      label([apex[0], apex[1] - 18], `${index + 1}`),
    ];
  });
}

export function drawOverlay({ path, light }: Geometry, lens: Lens): SVGElement[] {
  const apex = path && project(lens, path.point);
  if (!path || !apex) return [];
  const nearby = project(lens, addScaled(path.point, path.toSource, 0.01 * depthOf(lens, path.point))) ?? apex;
  const incoming = Math.atan2(apex[1] - nearby[1], nearby[0] - apex[0]);
  const lamp = light.type === 'distant' ? undefined : project(lens, light.position);
  // Fold to whichever side keeps the normal pointing up.
  const side = Math.cos(incoming) > 0 ? 1 : -1;
  const normal = incoming + side * path.incidence;
  const outgoing = normal + side * path.emission;
  const angle = (value: number): string => `${degrees(value).toFixed(1)}°`;
  const roomy = clamp(46 / path.incidence, 66, 170);
  return [
    wedge(apex, incoming, normal, 44, 'source'),
    wedge(apex, normal, outgoing, 44, 'observer'),
    polyline('ray source', [apex, lamp ?? polar(apex, incoming, lens.width + lens.height)]),
    polyline('ray observer', [apex, polar(apex, outgoing, roomy + 40)]),
    polyline('normal', [apex, polar(apex, normal, roomy + 40)]),
    dot(apex, 7, 'ring'),
    label(polar(apex, (incoming + normal) / 2, roomy), angle(path.incidence), 'source'),
    label(polar(apex, (normal + outgoing) / 2, roomy), angle(path.emission), 'observer'),
    label(polar(apex, normal, roomy + 56), 'normal'),
    label(polar(apex, outgoing, roomy + 60), 'to you', 'observer'),
  ];
}
