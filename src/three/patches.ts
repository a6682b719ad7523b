// Which materials have the added code, and with which of its parts.

import {
  BLURRED,
  DISPERSION,
  ENVIRONMENT,
  GLASS_GLINTS,
  GLINTS,
  PUNCTUAL_LIGHT,
  SHADOW_ATLAS,
} from 'virtual:three-shaders';
import type { Material, Texture } from 'three';
import type { Ball } from './ball.ts';
import { hook } from './hook.ts';
import { materialsOf } from './optics.ts';
import { type Receiver, receiverOf } from './receivers.ts';
import { type Contents, kindOf, type Survey } from './survey.ts';

/** What a material is compiled with. */
export interface Features {
  receiver: Receiver;
  /** A bit for each of the parts in shaders/table.wesl. None is dropped again, so that hiding a ball compiles nothing. */
  parts: number;
  shadowAtlas: Texture | undefined;
  /** Undefined unless one of its parts reads that table. */
  blurTable: Texture | undefined;
}

/** Adds the code to one material, and returns the function that removes it. */
export type Patch = (material: Material, features: Features) => () => void;

export const hasPart = ({ parts }: Pick<Features, 'parts'>, part: number): boolean => (parts & (1 << part)) !== 0;

export const readsBlurTable = (parts: number): boolean =>
  hasPart({ parts }, BLURRED) || hasPart({ parts }, ENVIRONMENT);

const keyOf = ({ parts, shadowAtlas }: Features): string => `caustics ${parts} ${shadowAtlas?.id}`;

/**
 * The parts that light every material. They depend on nothing that moves. The solver is most of the code, so an
 * environment brings it in only once it has shown a sun.
 */
export function lightingParts({
  found,
  emitters,
  hasEnvironment,
  sun,
  balls = [],
}: Contents & Partial<Survey>): number {
  if (found.balls.length === 0) return 0;
  const sources = sun ? [...emitters, undefined] : emitters;
  let parts = hasEnvironment ? 1 << ENVIRONMENT : 0;
  if (hasEnvironment && found.balls.some((ball) => kindOf(ball) === BLURRED)) parts |= 1 << BLURRED;
  // The survey may have changed a ball's kind, as it does for glass with a figure inside.
  for (const ball of [...found.balls, ...balls]) for (const emitter of sources) parts |= 1 << kindOf(ball, emitter);
  return parts | (Number(found.balls.some(({ dispersion }) => dispersion > 0)) << DISPERSION);
}

function glintParts(ball: Ball): number {
  return ball.glintShare > 0
    ? (1 << GLINTS) | (Number(ball.transmission > 0 || ball.isHollow === true) << GLASS_GLINTS)
    : 0;
}

export class Patches {
  readonly #patch: Patch;
  #applied = new WeakMap<Material, { features: Features; undo(): void }>();
  /** Weak, so that the user's discarded materials are not kept. */
  readonly #materials = new Set<WeakRef<Material>>();
  readonly #collected = new FinalizationRegistry<WeakRef<Material>>((reference) => this.#materials.delete(reference));

  constructor(patch: Patch) {
    this.#patch = patch;
  }

  #apply(material: Material, features: Features): void {
    const before = this.#applied.get(material);
    if (before && keyOf(before.features) === keyOf(features)) return;
    if (before) {
      before.undo();
    } else {
      const reference = new WeakRef(material);
      this.#materials.add(reference);
      this.#collected.register(material, reference);
    }
    const unpatch = this.#patch(material, features);
    const unkey = hook<() => string>(material, 'customProgramCacheKey', (inner) => {
      return function (this: Material) {
        return inner.call(this) + keyOf(features);
      };
    });
    const undo = (): void => {
      unpatch();
      unkey();
    };
    this.#applied.set(material, { features, undo });
    // Disposing it would also free its old programs, but `compileAsync` may be waiting for one of them.
    material.needsUpdate = true;
  }

  /** `lighting` is the contents' `lightingParts`. */
  update(contents: Contents, lighting: number, shadowAtlas: Texture | undefined, blurTable: Texture): void {
    const glints = new Map<Material, number>();
    if (contents.emitters.some(({ kind }) => kind === PUNCTUAL_LIGHT)) {
      for (const ball of contents.found.balls) {
        for (const material of materialsOf(ball.mesh))
          glints.set(material, (glints.get(material) ?? 0) | glintParts(ball));
      }
    }
    const seen = new Set<Material>();
    for (const mesh of contents.meshes) {
      for (const material of materialsOf(mesh).filter((material) => !seen.has(material))) {
        seen.add(material);
        const before = this.#applied.get(material)?.features;
        const receiver = before?.receiver ?? (lighting ? receiverOf(mesh, material) : undefined);
        if (!receiver) continue;
        const own = 'roughness' in material ? (glints.get(material) ?? 0) : 0;
        const parts = (before?.parts ?? 0) | lighting | own | (shadowAtlas ? 1 << SHADOW_ATLAS : 0);
        this.#apply(material, {
          receiver,
          parts,
          shadowAtlas,
          blurTable: readsBlurTable(parts) ? blurTable : undefined,
        });
      }
    }
  }

  dispose(): void {
    for (const material of [...this.#materials].flatMap((reference) => reference.deref() ?? [])) {
      this.#applied.get(material)?.undo();
      // Disposing a material frees the programs that it had. It stays usable, and compiles again when it is next drawn.
      material.dispose();
      material.needsUpdate = true;
    }
    this.#materials.clear();
    this.#applied = new WeakMap();
  }
}
