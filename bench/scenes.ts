import { sphereField } from '../src/scene/presets/spheres.ts';
import type { Scene } from '../src/scene/schema.ts';

/** The field, lit by a ring of point lights. */
export function ringLit(spheres: number, count: number): Scene {
  const lights = Array.from({ length: count }, (_, index): Scene['lights'][number] => {
    const turn = 1 + (2 * Math.PI * index) / count;
    return {
      type: 'point',
      position: [4 * Math.cos(turn), 2.5, 4 * Math.sin(turn)],
      color: [1, 1, 1],
      intensity: 40 / count,
    };
  });
  return { ...sphereField(spheres), lights };
}

/** Each ring gives way to a sphere of its radius and material, which stands where it stood. */
export function sphereForRing({ rings = [], ...scene }: Scene): Scene {
  const spheres = rings.map(({ base: [x, y, z], radius, material }): Scene['spheres'][number] => ({
    center: [x, y + radius, z],
    radius,
    material,
  }));
  return { ...scene, spheres: [...scene.spheres, ...spheres] };
}
