// Stand-ins for the meshes that cast shadows, so that the shadow maps are drawn without touching the user's objects.

import { DoubleSide, type Material, type Mesh, type MeshBasicMaterial, NoBlending } from 'three';

/** What changes a material's outline. */
const OUTLINE = ['map', 'alphaMap', 'alphaTest', 'positionNode', 'maskNode'] as const;

const hasOutline = (material: Material): boolean =>
  material.alphaTest > 0 ||
  !material.visible ||
  OUTLINE.some((key) => key.endsWith('Node') && Reflect.get(material, key));

export class Casters {
  #standIns = new WeakMap<Mesh, Mesh>();
  /** All the materials without an outline of their own share one, under the key `undefined`. */
  readonly #materials = new Map<Material | undefined, Material>();
  readonly #depthMaterial: () => Material;

  /** `depthMaterial` makes a basic material that writes 1 / depth. */
  constructor(depthMaterial: () => Material) {
    this.#depthMaterial = depthMaterial;
  }

  #forget = ({ target }: { target: Material }): void => {
    target.removeEventListener('dispose', this.#forget);
    this.#materials.get(target)?.dispose();
    this.#materials.delete(target);
  };

  #materialFor(source: Material): Material {
    const key = source && hasOutline(source) ? source : undefined;
    let material = this.#materials.get(key);
    if (!material) {
      material = Object.assign(this.#depthMaterial(), { side: DoubleSide, blending: NoBlending, toneMapped: false });
      this.#materials.set(key, material);
      key?.addEventListener('dispose', this.#forget);
    }
    if (key) {
      material.visible = key.visible;
      for (const name of OUTLINE.filter((name) => name in key)) {
        const value = Reflect.get(key as MeshBasicMaterial, name);
        // three.js does not notice by itself that a shader needs another map or node.
        if (name !== 'alphaTest' && value !== Reflect.get(material, name)) material.needsUpdate = true;
        Reflect.set(material, name, value);
      }
    }
    return material;
  }

  /** A stand-in inherits from its mesh, and so follows its matrix, geometry, instances, bones and morphs. */
  standIn(mesh: Mesh): Mesh {
    let standIn = this.#standIns.get(mesh);
    if (!standIn) {
      // The class's own callbacks cull a batch. The user's may draw a mirror, or count frames.
      const { onBeforeRender, onAfterRender } = Object.getPrototypeOf(mesh);
      const own = { children: [], _listeners: undefined, onBeforeRender, onAfterRender };
      standIn = Object.assign(Object.create(mesh), own) as Mesh;
      this.#standIns.set(mesh, standIn);
    }
    const { material } = mesh;
    standIn.material = Array.isArray(material)
      ? material.map((part) => this.#materialFor(part))
      : this.#materialFor(material);
    return standIn;
  }

  dispose(): void {
    for (const [source, material] of this.#materials) {
      source?.removeEventListener('dispose', this.#forget);
      material.dispose();
    }
    this.#materials.clear();
    this.#standIns = new WeakMap();
  }
}
