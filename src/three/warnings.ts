// Tells the user why something is not drawn, once for each cause.

import { PUNCTUAL_LIGHT } from 'virtual:three-shaders';
import type { Scene } from 'three';
import { nameOf } from './ball.ts';
import { materialsOf } from './optics.ts';
import type { CausticsOptions } from './options.ts';
import { receiverOf } from './receivers.ts';
import type { Survey } from './survey.ts';

/** How long a doubt may last before it is told, in ms. A scene is often drawn before its models and images arrive. */
const PATIENCE = 1000;

/** Why a frame gets no caustic, if it gets none. It is empty where the user knows: by another warning, or by asking. */
export function whyNothingIsDrawn(scene: Scene, frame: Survey, options: CausticsOptions): string | undefined {
  const { meshes, emitters, balls, pairs, found, hasEnvironment } = frame;
  if (meshes.length === 0 || options.spheres?.length === 0 || options.lights?.length === 0) return '';
  if (balls.length === 0) {
    if (found.invisible.length > 0) return undefined;
    if (found.problems.length > 0) return '';
    if (options.spheres)
      return 'no mesh of the option `spheres` is visible in this scene. Add one, or drop the option.';
    if (found.otherGlass) return `${nameOf(found.otherGlass)} is glass but no ball, and only balls make caustics.`;
    return 'the scene has no ball of metal or glass. Give a sphere some transmission, or a metalness from 0.5.';
  }
  if (pairs.length === 0 && !(hasEnvironment && scene.environmentIntensity > 0)) {
    if (emitters.length > 0) return 'no light reaches a ball. Check their intensity, range and aim, from outside it.';
    if (scene.environment) return 'the environment is off. Pass `environment: true`, and give it some intensity.';
    return 'the scene has no light. Add a point, spot, directional or rectangular one, or set scene.environment.';
  }
  const receives = meshes.some(
    (mesh) => !found.meshes.has(mesh) && materialsOf(mesh).some((material) => receiverOf(mesh, material)),
  );
  const hasGlints = pairs.some(({ emitter, ball }) => emitter.kind === PUNCTUAL_LIGHT && ball.glintShare > 0);
  if (receives || hasGlints) return undefined;
  return 'no surface can show a caustic. Add a floor with a MeshStandardMaterial or a ShadowMaterial.';
}

export class Warnings {
  readonly #told = new Set<string>();
  readonly #doubts = new Map<string, { text: string; timer: ReturnType<typeof setTimeout> }>();

  tell(text: string): void {
    if (!text || this.#told.has(text)) return;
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
    this.tell(this.#doubts.get(topic)?.text ?? '');
    this.settle(topic);
  }
}
