// The additions to WebGPURenderer's node materials, on either back end.

import { ENVIRONMENT, GLINTS } from 'virtual:three-shaders';
import { wgsl } from 'virtual:three-shaders/wgsl';
import * as TSL from 'three/tsl';
import {
  CodeNode,
  LightingModel,
  type Material,
  MeshStandardNodeMaterial,
  type Node,
  type NodeBuilder,
} from 'three/webgpu';
import { glslLibrary, type Names } from './glsl.ts';
import { hook } from './hook.ts';
import { type Features, hasPart } from './patches.ts';
import { TABLE_VECTORS } from './table.ts';

type Vec3 = Node<'vec3'>;
type DirectLight = Parameters<LightingModel['direct']>[0];
/** Calls one of the shaders' functions, whose result has this type. */
type Call = <Type extends string>(type: Type, name: string, ...inputs: Node[]) => Node<Type>;

export const table = new Float32Array(4 * TABLE_VECTORS);
let tableNode: Node | undefined;

/** What the additions need of three.js, beside TSL's arithmetic. */
const NEEDED: [string, object, string][] = [
  ['MeshStandardNodeMaterial', MeshStandardNodeMaterial.prototype, 'setupLightingModel setupEnvironment setupOutput'],
  ['LightingModel', LightingModel.prototype, 'start direct'],
  [
    'three/tsl',
    TSL,
    'buffer renderGroup textureLoad texture3D pmremTexture Stack Loop positionWorld positionView normalView ' +
      'positionViewDirection cameraViewMatrix cameraProjectionMatrix cameraPosition diffuseColor metalness roughness ' +
      'clearcoatRoughness materialOpacity materialEnvIntensity screenCoordinate',
  ],
];

export const missing = (): string[] =>
  NEEDED.flatMap(([place, object, names]) =>
    names.split(' ').flatMap((name) => (Reflect.get(object, name) ? [] : [`\`${name}\` in ${place}`])),
  );

/** The shaders in WGSL, with what shaders/host.wesl asks for. */
function wgslLibrary(parts: number, { table, shadowAtlas: atlas, blurTable: blur }: Names): string {
  const sample = `textureSampleLevel(${blur}, ${blur}_sampler, place, 0.0)`;
  return `
    fn caustics_compiled_parts() -> i32 { return ${parts}; }
    fn caustics_table_entry(index: i32) -> vec4f { return ${table}[index]; }
    fn caustics_shadow_texel(texel: vec2i) -> f32 { return ${atlas ? `textureLoad(${atlas}, texel, 0).x` : '0.0'}; }
    fn caustics_blur_sample(place: vec3f) -> vec4f { return ${blur ? sample : 'vec4f()'}; }
    ${wgsl}`;
}

/** The shaders in the builder's language. Only the builder knows what it will call the table and the textures. */
class LibraryNode extends CodeNode {
  readonly parts: number;
  readonly tableNode: Node;
  readonly atlasNode: Node | undefined;
  readonly blurNode: Node | undefined;

  constructor({ parts, shadowAtlas, blurTable }: Features) {
    super();
    tableNode ??= TSL.buffer(table, 'vec4', TABLE_VECTORS).setGroup(TSL.renderGroup);
    this.parts = parts;
    this.tableNode = tableNode;
    this.atlasNode = shadowAtlas && TSL.textureLoad(shadowAtlas, TSL.ivec2());
    this.blurNode = blurTable && TSL.texture3D(blurTable, TSL.vec3());
  }

  override generate(builder: NodeBuilder): string {
    const [table, shadowAtlas, blurTable] = [this.tableNode, this.atlasNode, this.blurNode].map(
      (node) => node?.build(builder, 'property') as string,
    );
    const library = 'isWebGLBackend' in builder.renderer.backend ? glslLibrary : wgslLibrary;
    this.code = library(this.parts, { table, shadowAtlas, blurTable });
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

function callerFor(features: Features): Call {
  const library = new LibraryNode(features);
  return (type, name, ...inputs) => new CallNode(library, type, name, inputs) as never;
}

// A camera may be scaled, as in an XR rig, so the view matrix's transpose need not be its inverse.
const toView = (vector: Vec3): Vec3 => TSL.cameraViewMatrix.mul(TSL.vec4(vector, 0)).xyz;
const transposed = (vector: Vec3): Vec3 => TSL.vec4(vector, 0).mul(TSL.cameraViewMatrix).xyz;
const toWorld = (vector: Vec3): Vec3 => transposed(vector).div(toView(TSL.vec3(1, 0, 0)).lengthSq());
const worldDirection = (direction: Vec3): Vec3 => transposed(direction).normalize();

const column = (matrix: Node<'mat3'>, index: number): Vec3 =>
  matrix.mul(TSL.vec3(Number(index === 0), Number(index === 1), Number(index === 2)));

/** As `surface_of` in shaders/main.wesl takes it. */
function surfaceNode(normal: Vec3, roughness: Node<'float'>, receivesShadow: boolean): Node<'mat4'> {
  const [dx, dy] = [TSL.positionView.dFdx(), TSL.positionView.dFdy()].map((step) => TSL.vec4(toWorld(step), 0));
  return TSL.mat4(
    TSL.vec4(TSL.positionWorld, Number(receivesShadow)),
    TSL.vec4(worldDirection(normal), roughness),
    dx,
    dy,
  );
}

/** A variable that has the node's value as of now, and not as of its first use. */
function snapshot<Type>(node: Node<Type>): Node<Type> {
  const variable = (node as unknown as Vec3).toVar();
  TSL.Stack(variable);
  return variable as never;
}

/** What three.js's lighting nodes add to. Older releases keep an environment's irradiance apart. */
type Context = Pick<DirectLight, 'reflectedLight'> & { radiance: Vec3; irradiance: Vec3; iblIrradiance?: Vec3 };

/** One build of a lit material. */
class LitPatch {
  readonly #features: Features;
  readonly #call: Call;
  #surface: Node<'mat4'> | undefined;
  #takesEnvironment = false;

  constructor(features: Features) {
    this.#features = features;
    this.#call = callerFor(features);
  }

  extendEnvironment(node: Node): void {
    this.#takesEnvironment = true;
    if (!hasPart(this.#features, ENVIRONMENT)) return;
    const setup = node.setup.bind(node);
    node.setup = (builder) => {
      const { radiance, irradiance, iblIrradiance: sum = irradiance } = builder.context as Context;
      const before = snapshot(TSL.vec3(sum));
      const result = setup(builder);
      const change = snapshot(
        this.#call('mat3', 'environment_change', this.#surface as Node, TSL.materialEnvIntensity),
      );
      sum.assign(before.add(this.#call('vec3', 'changed_irradiance', sum.sub(before), change)));
      // A rough surface's reflection gathers from as wide as its diffuse light does.
      radiance.mulAssign(TSL.mix(TSL.vec3(1), column(change, 0), TSL.roughness));
      return result;
    };
  }

  #shade(direct: LightingModel['direct'], builder: NodeBuilder): void {
    const { reflectedLight } = builder.context as Context;
    const diffuse = reflectedLight.directDiffuse as Vec3;
    const isStandard = 'metalness' in (builder.material as Material);
    const albedo = isStandard ? TSL.diffuseColor.rgb.mul(TSL.metalness.oneMinus()) : TSL.diffuseColor.rgb;
    const sky = this.#takesEnvironment ? TSL.materialEnvIntensity : TSL.float(0);
    const inputs = [this.#surface as Node, worldDirection(TSL.positionViewDirection), TSL.bool(isStandard), sky];
    const light = snapshot(this.#call('mat3', 'incident_light', ...inputs));
    const lightDirection = toView(column(light, 0)).normalize();
    direct({ lightDirection, lightColor: column(light, 1), reflectedLight } as unknown as DirectLight, builder);
    diffuse.assign(diffuse.add(column(light, 2).mul(albedo).div(Math.PI)).max(0));
  }

  extendModel(model: LightingModel): void {
    const [start, direct] = [model.start.bind(model), model.direct.bind(model)];
    const hasGlints = hasPart(this.#features, GLINTS);
    const [point, normal] = [TSL.positionWorld, worldDirection(TSL.normalView)];

    if (hasGlints) {
      model.direct = (light, builder) => {
        const specular = light.reflectedLight.directSpecular as Vec3;
        const before = snapshot(TSL.vec3(specular));
        direct(light, builder);
        const share = this.#call(
          'float',
          'highlight_share',
          point,
          normal,
          worldDirection(light.lightDirection as Vec3),
        );
        specular.assign(before.add(specular.sub(before).mul(share)));
      };
    }

    model.start = (builder) => {
      let roughness: Node<'float'> = 'roughness' in (builder.material as Material) ? TSL.roughness : TSL.float(1);
      if (Reflect.get(model, 'clearcoat')) roughness = roughness.min(TSL.clearcoatRoughness);
      this.#surface = snapshot(surfaceNode(TSL.normalView, roughness, builder.object.receiveShadow));
      start(builder);
      this.#shade(direct, builder);
      if (!hasGlints) return;
      // A perspective projection has 0 in its last corner, and an orthographic one 1.
      const isOrthographic = TSL.cameraProjectionMatrix.mul(TSL.vec4(0, 0, 0, 1)).w.equal(1);
      const viewer = isOrthographic.select(
        TSL.vec4(worldDirection(TSL.vec3(0, 0, 1)), 0),
        TSL.vec4(TSL.cameraPosition, 1),
      );
      const specular = (builder.context as Context).reflectedLight.directSpecular as Vec3;
      specular.addAssign(this.#call('vec3', 'glints', point, normal, viewer));
    };
  }
}

/** Passes what one of a node material's methods is given, and what it returns, through `around`. */
function intercept<Result>(
  material: Material,
  name: string,
  around: (original: (...rest: unknown[]) => Result, builder: NodeBuilder, ...rest: never[]) => Result,
): () => void {
  type Method = (this: Material, builder: NodeBuilder, ...rest: never[]) => Result;
  return hook<Method>(material, name, (inner) => {
    return function (builder, ...rest) {
      // A classic material has no such method. The node material that is made from it does, and is `this` here.
      const method = inner ?? Object.getPrototypeOf(this)[name];
      return around((...given) => method.call(this, builder, ...(given as never[])), builder, ...rest);
    };
  });
}

function patchLit(material: Material, features: Features): () => void {
  const builds = new WeakMap<NodeBuilder, LitPatch>();
  const patchFor = (builder: NodeBuilder): LitPatch => {
    if (!builds.has(builder)) builds.set(builder, new LitPatch(features));
    return builds.get(builder) as LitPatch;
  };
  // The user may have given this material the methods of another that is patched, so each checks for that.
  const unhooks = [
    intercept<LightingModel | null>(material, 'setupLightingModel', (original, builder) => {
      const model = original();
      if (model && !Object.hasOwn(model, 'start')) patchFor(builder).extendModel(model);
      return model;
    }),
    intercept<Node | null>(material, 'setupEnvironment', (original, builder) => {
      const node = original();
      if (node?.type === 'EnvironmentNode' && !Object.hasOwn(node, 'setup')) patchFor(builder).extendEnvironment(node);
      return node;
    }),
  ];
  return () => {
    for (const unhook of unhooks) unhook();
  };
}

function patchCatcher(material: Material, features: Features): () => void {
  return intercept<Node>(material, 'setupOutput', (original, builder, drawn: Node<'vec4'>) => {
    // In a scene without lights, three.js draws a shadow material all black.
    const isUnlit = features.receiver === 'catcher' && !Reflect.get(builder, 'lightsNode')?.hasLights;
    const color = isUnlit ? TSL.vec4(drawn.rgb, 0) : drawn;
    const normal = TSL.positionView.dFdx().cross(TSL.positionView.dFdy());
    const isBaked = TSL.bool(features.receiver !== 'catcher');
    const surface = surfaceNode(normal, TSL.float(1), true);
    return original(callerFor(features)('vec4', 'caught', color, TSL.materialOpacity, isBaked, surface).toVar());
  });
}

export const patch = (material: Material, features: Features): (() => void) =>
  (features.receiver === 'lit' ? patchLit : patchCatcher)(material, features);
