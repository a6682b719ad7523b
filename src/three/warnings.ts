// Tells the user why something is not drawn, once for each cause.

import { PUNCTUAL_LIGHT } from 'virtual:three-shaders';
import type { Material, Mesh, Scene } from 'three';
import { nameOf } from './ball.ts';
import { materialsOf } from './optics.ts';
import type { CausticsOptions } from './options.ts';
import { receiverOf } from './receivers.ts';
import type { Survey } from './survey.ts';

/** How long a doubt may last before it is told, in ms. A scene is often drawn before its models and images arrive. */
const PATIENCE = 1000;

/** What is known of a frame's environment, beside its survey. */
interface Sky {
  scene: Scene;
  isBlack: boolean;
  /** Does three.js light this material by an environment? */
  lights(material: Material): boolean;
}

/** Does a frame draw nothing for a reason that needs no word: it is empty, the user asked, or was told already? */
export const isIdle = (
  { meshes, balls, found, hasEnvironment }: Survey,
  { spheres, lights }: CausticsOptions,
): boolean =>
  meshes.length === 0 ||
  spheres?.length === 0 ||
  (lights?.length === 0 && !hasEnvironment) ||
  (balls.length === 0 && found.problems.length > 0);

/** Undefined if the frame draws something. */
export function whyNothingIsDrawn(frame: Survey, options: CausticsOptions, sky: Sky): string | undefined {
  const { meshes, emitters, balls, pairs, found, hasEnvironment } = frame;
  if (balls.length === 0) {
    if (found.unshadowed.length > 0) return undefined;
    if (options.spheres)
      return 'no mesh of the option `spheres` is visible in this scene. Add one, or drop the option.';
    if (found.otherGlass) return `${nameOf(found.otherGlass)} is glass but no ball, and only balls make caustics.`;
    return 'the scene has no ball of metal or glass. Give a sphere some transmission, or a metalness of 0.5 or more.';
  }
  const hasLight = pairs.some(({ emitter }) => emitter.light);
  if (!hasLight && (!hasEnvironment || sky.isBlack || !(sky.scene.environmentIntensity > 0))) {
    if (emitters.length > 0) return 'no light reaches a ball. Check their intensity, range and aim, from outside it.';
    if (hasEnvironment) return 'the environment is black. Check its image and scene.environmentIntensity.';
    if (sky.scene.environment) return 'the environment is off. Pass `environment: true`.';
    return 'the scene has no light. Add a point, spot, directional or rectangular one, or set scene.environment.';
  }
  const receives = (mesh: Mesh, material: Material): boolean => {
    const receiver = receiverOf(mesh, material);
    return receiver === 'lit' ? hasLight || sky.lights(material) : Boolean(receiver);
  };
  const hasReceiver = meshes.some(
    (mesh) => !found.meshes.has(mesh) && materialsOf(mesh).some((material) => receives(mesh, material)),
  );
  const hasGlints = pairs.some(({ emitter, ball }) => emitter.kind === PUNCTUAL_LIGHT && ball.glintShare > 0);
  if (hasReceiver || hasGlints) return undefined;
  return 'no surface can show a caustic. Add a floor with a MeshStandardMaterial or a ShadowMaterial.';
}

export class Warnings {
  readonly #told = new Set<string>();
  readonly #doubts = new Map<string, { text: string; timer: ReturnType<typeof setTimeout> }>();

  tell(text: string): void {
    if (this.#told.has(text)) return;
    this.#told.add(text);
    console.warn(`addCaustics: ${text}`);
  }

  /** Tells the latest text on a topic, unless `settle` is soon called. */
  doubt(topic: string, text: string): void {
    const timer = this.#doubts.get(topic)?.timer ?? setTimeout(() => this.confirm(topic), PATIENCE);
    this.#doubts.set(topic, { text, timer });
  }

  settle(topic: string): void {
    clearTimeout(this.#doubts.get(topic)?.timer);
    this.#doubts.delete(topic);
  }

  confirm(topic: string): void {
    const doubt = this.#doubts.get(topic);
    if (doubt) this.tell(doubt.text);
    this.settle(topic);
  }
}
