// Shadow maps of the meshes that are not balls: one from each pair's light to its ball, and a cube map from each
// ball's centre. They share one texture, since a material has few samplers to spare. shaders/shadows.wesl reads it.

import { ATLAS_COLUMNS, DISTANT_RADII, MAX_BALLS, TILE_SIZE } from 'virtual:three-shaders';
import {
  type Camera,
  Color,
  FloatType,
  Frustum,
  type Material,
  MathUtils,
  Matrix4,
  type Mesh,
  NearestFilter,
  PerspectiveCamera,
  RedFormat,
  Scene,
  type Texture,
  Vector3,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import type { Ball } from './ball.ts';
import { Casters } from './casters.ts';
import { MAX_PAIRS, type Pair, type Survey } from './survey.ts';

/** Both renderers have these. */
export type Renderer = Pick<
  WebGLRenderer,
  | 'autoClear'
  | 'clear'
  | 'getActiveCubeFace'
  | 'getActiveMipmapLevel'
  | 'getClearAlpha'
  | 'getClearColor'
  | 'getRenderTarget'
  | 'render'
  | 'setClearColor'
  | 'setRenderTarget'
  | 'shadowMap'
  | 'xr'
> & { getMRT?(): unknown; setMRT?(mrt: unknown): void };

interface View {
  tile: number;
  /** The pairs that read it, and its bit in their `shadowMaps`. */
  pairs: Pair[];
  bit: number;
  position: Vector3;
  /** Away from what it looks at. */
  back: Vector3;
  up: Vector3;
  /** Of half the field of view. */
  tangent: number;
  near: number;
  far: number;
}

const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
/** How far a ball's cube map sees, in radii. */
const CUBE_REACH = 1e5;

const towardsLight = ({ emitter, ball }: Pair): Vector3 =>
  emitter.isDistant ? emitter.axis : emitter.position.clone().sub(ball.center).normalize();

/** The x axis of a pair's map. */
export function shadowRight(pair: Pair): Vector3 {
  const back = towardsLight(pair);
  return new Vector3().crossVectors(AXES[Math.abs(back.y) < 0.5 ? 1 : 0], back).normalize();
}

/** The ball just fills it. It starts where the light's own shadow camera does, so that the same meshes count. */
function lightView(pair: Pair, tile: number): View {
  const { light, position, isDistant } = pair.emitter;
  const { center, radius } = pair.ball;
  const back = towardsLight(pair);
  const toLight = position.clone().sub(center).dot(back);
  const range = isDistant ? DISTANT_RADII * radius : toLight;
  return {
    tile,
    pairs: [pair],
    bit: 6,
    position: center.clone().addScaledVector(back, range),
    back,
    up: back.clone().cross(shadowRight(pair)),
    tangent: radius / Math.sqrt(range * range - radius * radius),
    near: MathUtils.clamp(range - toLight + light.shadow.camera.near, 1e-3 * (range - radius), range - radius),
    far: range,
  };
}

/** The near planes make the largest cube that fits in the ball. */
const cubeViews = ({ center, radius }: Ball, pairs: Pair[], firstTile: number): View[] =>
  Array.from({ length: 6 }, (_, face) => ({
    tile: firstTile + face,
    pairs,
    bit: face,
    position: center,
    back: AXES[face >> 1].clone().multiplyScalar(face % 2 ? 1 : -1),
    up: AXES[((face >> 1) + 1) % 3],
    tangent: 1,
    near: radius / Math.sqrt(3),
    far: radius * CUBE_REACH,
  }));

function viewsOf({ pairs, balls }: Survey): View[] {
  const shadowed = pairs.filter(({ emitter }) => emitter.shadowIntensity > 0);
  return [
    ...shadowed.map((pair) => lightView(pair, pairs.indexOf(pair))),
    ...[...new Set(shadowed.map(({ ball }) => ball))].flatMap((ball) =>
      cubeViews(
        ball,
        shadowed.filter((pair) => pair.ball === ball),
        pairs.length + 6 * balls.indexOf(ball),
      ),
    ),
  ];
}

/** Runs `draw`, which may change the renderer's target and how it clears, in the midst of the user's frame. */
function borrow(renderer: Renderer, draw: () => void): void {
  const target = [renderer.getRenderTarget(), renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()] as const;
  const clear = [renderer.getClearColor(new Color()), renderer.getClearAlpha()] as const;
  const [autoClear, xr, mrt] = [renderer.autoClear, renderer.xr.enabled, renderer.getMRT?.()];
  renderer.autoClear = false;
  renderer.xr.enabled = false;
  renderer.setMRT?.(null);
  try {
    draw();
  } finally {
    renderer.setMRT?.(mrt);
    renderer.xr.enabled = xr;
    renderer.autoClear = autoClear;
    renderer.setRenderTarget(...target);
    renderer.setClearColor(...clear);
  }
}

export class ShadowAtlas {
  #target: WebGLRenderTarget | undefined;
  readonly #casters: Casters;
  readonly #stage = Object.assign(new Scene(), { matrixWorldAutoUpdate: false });
  readonly #camera = new PerspectiveCamera();

  constructor(depthMaterial: () => Material) {
    this.#casters = new Casters(depthMaterial);
  }

  /** Undefined until a scene has shadows. */
  get texture(): Texture | undefined {
    return this.#target?.texture;
  }

  /** A new texture means new shaders, so its size depends on nothing that moves, and it never shrinks. */
  #reserve({ emitters, balls }: Survey): WebGLRenderTarget {
    const tiles = Math.min(emitters.length * balls.length, MAX_PAIRS) + 6 * Math.min(balls.length, MAX_BALLS);
    const height = TILE_SIZE * Math.ceil(tiles / ATLAS_COLUMNS);
    if (this.#target && this.#target.height >= height) return this.#target;
    this.#target?.dispose();
    const options = { format: RedFormat, type: FloatType, minFilter: NearestFilter, magFilter: NearestFilter };
    this.#target = new WebGLRenderTarget(TILE_SIZE * ATLAS_COLUMNS, height, options);
    return this.#target;
  }

  /** Points the camera, and gives the casters that it sees. */
  #aim({ position, back, up, tangent, near, far }: View, casters: Mesh[]): Mesh[] {
    const camera = Object.assign(this.#camera, { fov: MathUtils.radToDeg(2 * Math.atan(tangent)), near, far });
    camera.position.copy(position);
    camera.quaternion.setFromRotationMatrix(new Matrix4().makeBasis(up.clone().cross(back), up, back));
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    const projection = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse);
    const frustum = new Frustum().setFromProjectionMatrix(projection, camera.coordinateSystem, camera.reversedDepth);
    return casters.filter((mesh) => !mesh.frustumCulled || frustum.intersectsObject(mesh));
  }

  draw(renderer: Renderer, { layers }: Camera, survey: Survey): void {
    const balls = new Set(survey.balls.map(({ mesh }) => mesh));
    const casters = survey.meshes.filter((mesh) => mesh.castShadow && !balls.has(mesh));
    const hasShadows = survey.emitters.some(({ shadowIntensity }) => shadowIntensity > 0);
    if (!hasShadows || balls.size === 0 || (casters.length === 0 && !this.#target)) return;

    const target = this.#reserve(survey);
    this.#camera.layers.mask = layers.mask;
    borrow(renderer, () => {
      target.viewport.set(0, 0, target.width, target.height);
      renderer.setRenderTarget(target);
      renderer.setClearColor(0, 0);
      renderer.clear();
      for (const view of viewsOf(survey)) {
        this.#stage.children = this.#aim(view, casters).map((mesh) => this.#casters.standIn(mesh));
        if (this.#stage.children.length === 0) continue;
        for (const pair of view.pairs) pair.shadowMaps |= 1 << view.bit;
        const top = TILE_SIZE * Math.floor(view.tile / ATLAS_COLUMNS);
        // WebGLRenderer measures a viewport from the bottom.
        const y = 'isWebGLRenderer' in renderer ? target.height - TILE_SIZE - top : top;
        target.viewport.set(TILE_SIZE * (view.tile % ATLAS_COLUMNS), y, TILE_SIZE, TILE_SIZE);
        renderer.setRenderTarget(target);
        renderer.render(this.#stage, this.#camera);
      }
    });
    this.#stage.children = [];
  }

  dispose(): void {
    this.#target?.dispose();
    this.#target = undefined;
    this.#casters.dispose();
  }
}
