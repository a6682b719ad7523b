// The points of the scene that can be grabbed, and what moving each of them does.

import type { Vector } from '../optics/vector.ts';
import { lightPlace, moveLight, reshape, viewScale } from '../scene/edits.ts';
import type { Body, Scene } from '../scene/schema.ts';
import type { Knob } from '../scene/shapes/shape.ts';
import { bodyAt, listOf, type Placed, titleOf } from '../scene/shapes/shapes.ts';
import { capitalized } from './dom.ts';
import type { Editor, Kind } from './editor.ts';

export interface Grip {
  role: 'light' | 'aim' | 'body' | 'foot' | Knob<Body>['role'];
  kind: Kind;
  index: number;
  label: string;
  place(scene: Scene): Vector;
  moveTo(draft: Scene, place: Vector): void;
  /** How far above the floor it must stay, if at all. */
  clearance?: number;
  /** It stands for a direction from the camera, and has no depth. */
  isDirection?: boolean;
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
    isDirection: light.type === 'distant',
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

export function bodyGrip({ floor }: Scene, placed: Placed): Grip {
  const { kind, index, body, shape } = placed;
  return {
    role: 'body',
    kind,
    index,
    label: capitalized(titleOf(placed)),
    place: (scene) => shape.anchor(listOf(scene, kind)[index]),
    moveTo: (draft, place) => shape.moveTo(listOf(draft, kind)[index], place),
    // One that is sunk into the floor does not jump out when it is touched.
    clearance: Math.min(shape.drop(body), shape.anchor(body)[1] - (floor?.height ?? 0)),
  };
}

function knobGrip(placed: Placed, body: Grip, knob: Knob<Body>, right: Vector): Grip {
  const { kind, index } = placed;
  return {
    role: knob.role,
    kind,
    index,
    label: `${knob.name} of ${titleOf(placed)}`,
    place: (scene) => knob.place(listOf(scene, kind)[index], right),
    anchor: knob.role === 'tilt' ? body : undefined,
    moveTo: (draft, place) =>
      reshape(draft, bodyAt(draft, kind, index), (moved) => knob.moveTo(moved, place, 0.01 * viewScale(draft))),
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

/** Those of every light, and of the selected body. */
export function gripsOf(editor: Editor): Grip[] {
  const { scene } = editor;
  const feet = (grip: Grip): Grip[] =>
    scene.floor && grip.clearance !== undefined ? [footGrip(grip, scene.floor.height)] : [];
  const grips = scene.lights.flatMap((light, index) => {
    const grip = lightGrip(scene, index);
    return [grip, ...(light.type === 'spot' ? [aimGrip(grip)] : []), ...feet(grip)];
  });
  const placed = editor.body();
  if (!placed || placed.body.material.type === 'planet') return grips;
  const body = bodyGrip(scene, placed);
  return [
    ...grips,
    body,
    ...placed.shape.knobs.map((knob) => knobGrip(placed, body, knob, editor.lens.right)),
    ...feet(body),
  ];
}
