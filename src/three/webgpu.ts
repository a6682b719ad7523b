// alhazen/three/webgpu: caustics for WebGPURenderer, on either back end, by additions to its materials' lighting models.

import { wgsl } from 'virtual:three-shaders';
import * as TSL from 'three/tsl';
import {
  CodeNode,
  type LightingModel,
  type Material,
  MeshBasicNodeMaterial,
  type Node,
  type NodeBuilder,
  REVISION,
  type Scene,
  type Texture,
} from 'three/webgpu';
import { type Caustics, causticsFor } from './caustics.ts';
import { glslLibrary } from './glsl.ts';
import { hook } from './hook.ts';
import type { Features } from './patches.ts';
import type { CausticsOptions } from './survey.ts';
import { TABLE_VECTORS } from './table.ts';

export type { Caustics, CausticsOptions };

type Vec3 = Node<'vec3'>;
type DirectLight = Parameters<LightingModel['direct']>[0];

/** The oldest release whose node materials are tested. With r180, some pictures are wrong on WebGPU. */
const OLDEST_RELEASE = 184;

const table = new Float32Array(4 * TABLE_VECTORS);
const tableNode = TSL.buffer(table, 'vec4', TABLE_VECTORS).setGroup(TSL.renderGroup);

/** The shaders in WGSL, with what shaders/host.wesl asks for. */
const wgslLibrary = (entries: string, atlas: string | undefined): string => `
  fn caustics_table_entry(index: i32) -> vec4f { return ${entries}[index]; }
  fn caustics_has_shadow_atlas() -> bool { return ${Boolean(atlas)}; }
  fn caustics_shadow_texel(texel: vec2i) -> f32 { return ${atlas ? `textureLoad(${atlas}, texel, 0).x` : '0.0'}; }
  ${wgsl}`;

/** The shaders in the builder's language. Only the builder knows what it will call the table and the atlas. */
class LibraryNode extends CodeNode {
  readonly tableNode = tableNode;
  readonly atlasNode: Node | undefined;

  constructor(atlas: Texture | undefined) {
    super();
    this.atlasNode = atlas && TSL.textureLoad(atlas, TSL.ivec2());
  }

  override generate(builder: NodeBuilder): string {
    const [entries, atlas] = [this.tableNode, this.atlasNode].map((node) => node?.build(builder, 'property'));
    const library = 'isWebGLBackend' in builder.renderer.backend ? glslLibrary : wgslLibrary;
    this.code = library(entries as string, atlas as string | undefined);
    return super.generate(builder) as string;
  }
}

/** A call of one of the library's functions, which reads the same in both languages. */
class CallNode extends CodeNode {
  constructor(library: LibraryNode, type: string, name: string, inputs: Node[]) {
    super(`caustics_${name}`);
    Object.assign(this, { nodeType: type, global: false, library, inputs });
  }

  declare library: LibraryNode;
  declare inputs: Node[];

  override generate(builder: NodeBuilder): string {
    this.library.build(builder, 'void');
    return `${this.code}(${this.inputs.map((input) => input.build(builder, input.getNodeType(builder)))})`;
  }
}

const toWorld = (direction: Vec3): Vec3 => TSL.vec4(direction, 0).mul(TSL.cameraViewMatrix).xyz;
const toView = (direction: Vec3): Vec3 => TSL.cameraViewMatrix.mul(TSL.vec4(direction, 0)).xyz;

function extend(model: LightingModel, { lights, glints, shadowAtlas }: Features): void {
  const library = new LibraryNode(shadowAtlas);
  const call = <Type extends string>(type: Type, name: string, ...inputs: Node[]): Node<Type> =>
    new CallNode(library, type, name, inputs) as unknown as Node<Type>;
  const [start, direct] = [model.start.bind(model), model.direct.bind(model)];
  const point = TSL.positionWorld;

  if (glints.length > 0) {
    model.direct = (light, builder) => {
      const specular = light.reflectedLight.directSpecular as Vec3;
      const before = TSL.vec3(specular).toVar();
      TSL.Stack(before);
      direct(light, builder);
      const hasGlint = call('bool', 'has_glint', point, toWorld(TSL.normalView), toWorld(light.lightDirection as Vec3));
      TSL.If(hasGlint, () => void specular.assign(before));
    };
  }

  model.start = (builder) => {
    start(builder);
    const { reflectedLight } = builder.context as Pick<DirectLight, 'reflectedLight'>;
    const [normal, dx, dy] = [TSL.normalView, TSL.positionView.dFdx(), TSL.positionView.dFdy()].map((vector) =>
      toWorld(vector).toVar(),
    );
    for (const kind of lights) {
      const [isGlass, receivesShadow] = [TSL.bool(kind === 'glass'), TSL.bool(builder.object.receiveShadow)];
      const range = call('ivec2', 'pair_range', isGlass).toVar();
      TSL.Loop({ start: range.x, end: range.y }, ({ i }) => {
        const light = call('mat3', 'incident_light', i, point, normal, dx, dy, receivesShadow, isGlass).toVar();
        const [direction, lightColor] = [TSL.vec3(1, 0, 0), TSL.vec3(0, 1, 0)].map((column) => light.mul(column));
        direct({ lightDirection: toView(direction), lightColor, reflectedLight } as unknown as DirectLight, builder);
        // shaders/main.wesl says why a loop ends itself.
        TSL.If(i.add(1).equal(range.y), () => void TSL.Break());
      });
    }
    if (glints.length > 0) {
      // A perspective projection has 0 in its last corner, and an orthographic one 1.
      const isOrthographic = TSL.cameraProjectionMatrix.mul(TSL.vec4(0, 0, 0, 1)).w.equal(1);
      const viewer = isOrthographic.select(TSL.vec4(toWorld(TSL.vec3(0, 0, 1)), 0), TSL.vec4(TSL.cameraPosition, 1));
      const radiance = call('vec3', 'glints', point, normal, viewer, TSL.bool(glints.includes('glass')));
      (reflectedLight.directSpecular as Vec3).addAssign(radiance);
    }
  };
}

function patch(material: Material, features: Features): () => void {
  type Setup = (this: Material, builder: NodeBuilder) => LightingModel | null;
  return hook<Setup>(material, 'setupLightingModel', (inner) => {
    return function (builder) {
      // A classic material has no such method. The node material that is made from it does, and is `this` here.
      const model = (inner ?? Object.getPrototypeOf(this).setupLightingModel).call(this, builder);
      if (model && !Object.hasOwn(model, 'start')) extend(model, features);
      return model;
    };
  });
}

function depthMaterial(): Material {
  return Object.assign(new MeshBasicNodeMaterial(), { outputNode: TSL.vec4(TSL.positionView.z.negate().reciprocal()) });
}

function check(renderer: object): void {
  if (!('isWebGLRenderer' in renderer)) return;
  throw new Error("addCaustics: 'alhazen/three/webgpu' is for WebGPURenderer. For this one, import 'alhazen/three'.");
}

const add = causticsFor({ check, table, patch, depthMaterial });

/** Adds the exact caustics and glints of the scene's metal and glass balls, in every frame that WebGPURenderer draws. */
export function addCaustics(scene: Scene, options: CausticsOptions = {}): Caustics {
  if (Number.parseInt(REVISION, 10) < OLDEST_RELEASE) {
    throw new Error(
      `addCaustics: WebGPURenderer needs three.js r${OLDEST_RELEASE} or later, and this is r${REVISION}.`,
    );
  }
  return add(scene, options);
}
