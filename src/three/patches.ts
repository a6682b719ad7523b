// Which materials have the added code, and with which of its parts.

import type { Material, Texture } from 'three';
import { type Ball, materialsOf } from './ball.ts';
import { hook } from './hook.ts';
import type { Survey } from './survey.ts';

export type Kind = 'glass' | 'mirror';

/** The parts that a material is compiled with. None is dropped again, so that hiding a ball compiles nothing. */
export interface Features {
  /** The kinds of ball in the scene, whose light it takes. */
  lights: Kind[];
  /** The kinds of ball that have this material, whose glints it draws. */
  glints: Kind[];
  shadowAtlas: Texture | undefined;
}

/** Adds the code to one material, and returns the function that removes it. */
export type Patch = (material: Material, features: Features) => () => void;

const LIT = ['Standard', 'Lambert', 'Phong', 'Toon'].flatMap((kind) => [
  `isMesh${kind}Material`,
  `isMesh${kind}NodeMaterial`,
]);

const keyOf = ({ lights, glints, shadowAtlas }: Features): string =>
  `caustics ${lights}; ${glints}; ${shadowAtlas?.id}`;

const kindsOf = (balls: Ball[]): Kind[] => balls.map(({ transmission }) => (transmission > 0 ? 'glass' : 'mirror'));

const union = (first: Kind[], second: Kind[] = []): Kind[] => [...new Set([...first, ...second])].sort();

/** Disposing a material frees the programs that it had. It stays usable, and compiles again when it is next drawn. */
function recompile(material: Material): void {
  material.dispose();
  material.needsUpdate = true;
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
    recompile(material);
  }

  update({ meshes, balls }: Survey, shadowAtlas: Texture | undefined): void {
    const kinds = union(kindsOf(balls));
    for (const material of new Set(meshes.flatMap(materialsOf))) {
      const before = this.#applied.get(material)?.features;
      if (!before && !(balls.length > 0 && LIT.some((flag) => flag in material))) continue;
      const own = 'roughness' in material ? balls.filter(({ mesh }) => mesh.material === material) : [];
      const [lights, glints] = [union(kinds, before?.lights), union(kindsOf(own), before?.glints)];
      this.#apply(material, { lights, glints, shadowAtlas });
    }
  }

  dispose(): void {
    for (const material of [...this.#materials].flatMap((reference) => reference.deref() ?? [])) {
      this.#applied.get(material)?.undo();
      recompile(material);
    }
    this.#materials.clear();
    this.#applied = new WeakMap();
  }
}
