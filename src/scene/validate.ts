import * as v from 'valibot';
import { withSunFollowing } from './environment.ts';
import { LIMITS } from './limits.ts';
import { type Scene, sceneSchema } from './schema.ts';
import { BODY_KINDS, sheetCount } from './shapes/shapes.ts';

/** Bad input. The message names the place and the cause. */
export class SceneError extends Error {
  override name = 'SceneError';
}

export const shorten = (text: string): string => (text.length > 40 ? `${text.slice(0, 40)}…` : text);

function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  return typeof value === 'object' && value !== null ? 'an object' : shorten(String(value));
}

const isUnknownField = (issue: v.BaseIssue<unknown>): boolean => issue.expected === 'never';

function explain(issue: v.BaseIssue<unknown>): string {
  const steps = (issue.path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${shorten(`${key}`)}`));
  const place = steps.join('').slice(1) || 'The scene';
  if (isUnknownField(issue) || issue.type === 'check') return `${place} ${issue.message}.`;
  if (issue.input === undefined && issue.path) return `${place} is missing.`;
  return `${place} ${issue.message}, but is ${describe(issue.input)}.`;
}

/** A fresh, valid scene with the same content, or a SceneError. */
export const validateScene = (input: unknown): Scene => withPartsAgreeing(parsed(input));

function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => isEqual(Reflect.get(a, key), Reflect.get(b, key)))
  );
}

/** Likewise for an edited copy of a valid scene. A drag through hundreds of spheres checks only the one that moves. */
export function validateChanged(draft: Scene, before: Scene): Scene {
  if (draft.spheres.length !== before.spheres.length) return validateScene(draft);
  const changed = draft.spheres.filter((sphere, index) => !isEqual(sphere, before.spheres[index]));
  const result = v.safeParse(sceneSchema, { ...draft, spheres: changed });
  // The whole check names the place.
  if (!result.success) return validateScene(draft);
  const spheres = draft.spheres.map(
    (sphere, index) => result.output.spheres[changed.indexOf(sphere)] ?? before.spheres[index],
  );
  return withPartsAgreeing({ ...result.output, spheres });
}

function parsed(input: unknown): Scene {
  const version = (input as { version?: unknown } | null | undefined)?.version;
  if (typeof version === 'number' && Number.isInteger(version) && version > LIMITS.version) {
    throw new SceneError(`version ${version} is newer than this page, which reads version ${LIMITS.version}.`);
  }
  const result = v.safeParse(sceneSchema, input);
  if (!result.success) {
    // A misspelt key also leaves a field missing, but the misspelling is the cause.
    throw new SceneError(explain(result.issues.find(isUnknownField) ?? result.issues[0]));
  }
  return result.output;
}

/** For a scene that has just been given its image's sun. */
export function withRoomForSun(scene: Scene): Scene {
  if (scene.lights.length <= LIMITS.lights) return scene;
  throw new SceneError(`The image’s sun needs a light, but the scene already has all ${LIMITS.lights}. Remove one.`);
}

function withPartsAgreeing(scene: Scene): Scene {
  const { haze, spheres } = scene;
  if (haze?.sphere !== undefined && haze.sphere >= spheres.length) {
    throw new SceneError(`haze.sphere is ${haze.sphere}, but the scene has no such sphere.`);
  }
  const sheets = sheetCount(scene);
  if (sheets > LIMITS.sheets) {
    const lists = new Intl.ListFormat('en').format(BODY_KINDS.filter((kind) => kind !== 'spheres'));
    throw new SceneError(`${lists} must have at most ${LIMITS.sheets} entries together, but have ${sheets}.`);
  }
  return withRoomForSun(withSunFollowing(scene));
}
