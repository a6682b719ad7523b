// The points of the scene that can be grabbed, and what moving each of them does.

import { addScaled, distance, type Vector } from '../optics/vector.ts';
import { lightPlace, moveLight, resizeSphere, viewScale } from '../scene/edits.ts';
import type { Scene } from '../scene/schema.ts';
import type { Editor, Kind } from './editor.ts';

export interface Grip {
  role: 'light' | 'aim' | 'sphere' | 'rim' | 'foot';
  kind: Kind;
  index: number;
  label: string;
  place(scene: Scene): Vector;
  moveTo(draft: Scene, place: Vector): void;
  /** How far above the floor it must stay, if at all. */
  clearance?: number;
  /** The grip that a line ties it to. */
  anchor?: Grip;
}

function lightGrip(scene: Scene, index: number): Grip {
  const light = scene.lights[index];
  return {
    role: 'light',
    kind: 'lights',
    index,
    label: `Light ${index + 1}`,
    place: (current) => lightPlace(current, current.lights[index]),
    moveTo: (draft, place) => moveLight(draft, draft.lights[index], place),
    clearance: light.type === 'distant' ? undefined : Math.max(light.radius ?? 0, 0.01 * viewScale(scene)),
  };
}

function aimGrip(anchor: Grip): Grip {
  const spot = (scene: Scene): { target: Vector } => scene.lights[anchor.index] as { target: Vector };
  return {
    ...anchor,
    role: 'aim',
    label: `Aim of ${anchor.label.toLowerCase()}`,
    place: (scene) => spot(scene).target,
    moveTo: (draft, target) => Object.assign(spot(draft), { target }),
    clearance: 0,
    anchor,
  };
}

export function sphereGrip({ spheres, floor }: Scene, index: number): Grip {
  const { center, radius } = spheres[index];
  return {
    role: 'sphere',
    kind: 'spheres',
    index,
    label: `Sphere ${index + 1}`,
    place: (scene) => scene.spheres[index].center,
    moveTo: (draft, place) => Object.assign(draft.spheres[index], { center: place }),
    // One that is sunk into the floor does not jump out when it is touched.
    clearance: Math.min(radius, center[1] - (floor?.height ?? 0)),
  };
}

function rimGrip(sphere: Grip, right: Vector): Grip {
  const { index } = sphere;
  return {
    ...sphere,
    role: 'rim',
    label: `Radius of ${sphere.label.toLowerCase()}`,
    place: (scene) => addScaled(scene.spheres[index].center, right, scene.spheres[index].radius),
    moveTo(draft, place) {
      // Only the level distance counts, since a resting sphere rises as it grows.
      const [x, , z] = draft.spheres[index].center;
      resizeSphere(draft, draft.spheres[index], Math.max(distance([x, place[1], z], place), 0.01 * viewScale(draft)));
    },
    clearance: undefined,
  };
}

/** The point of the floor under a grip. Dragging it gives the third dimension to a finger, too. */
function footGrip(anchor: Grip, floorHeight: number): Grip {
  return {
    ...anchor,
    role: 'foot',
    label: `${anchor.label}, along the floor`,
    place: (scene) => [anchor.place(scene)[0], floorHeight, anchor.place(scene)[2]],
    moveTo: (draft, [x, , z]) => anchor.moveTo(draft, [x, anchor.place(draft)[1], z]),
    clearance: undefined,
    anchor,
  };
}

/** Those of every light, and of the selected sphere. */
export function gripsOf(editor: Editor): Grip[] {
  const { scene } = editor;
  const feet = (grip: Grip): Grip[] =>
    scene.floor && grip.clearance !== undefined ? [footGrip(grip, scene.floor.height)] : [];
  const grips = scene.lights.flatMap((light, index) => {
    const grip = lightGrip(scene, index);
    return [grip, ...(light.type === 'spot' ? [aimGrip(grip)] : []), ...feet(grip)];
  });
  if ((editor.sphere()?.material.type ?? 'planet') === 'planet') return grips;
  const sphere = sphereGrip(scene, editor.selected('spheres'));
  return [...grips, sphere, rimGrip(sphere, editor.lens.right), ...feet(sphere)];
}
