// Shadow maps of the meshes that are not balls: one from each pair's light to its ball, and a cube map from each
// ball's centre. They share one texture, since a material has few samplers to spare. shaders/shadows.wesl reads it.

import { ATLAS_COLUMNS, DISTANT_RADII, MAX_BALLS, TILE_SIZE } from 'virtual:three-shaders';
import {
  type Camera,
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
  WebGLRenderTarget,
} from 'three';
import type { Ball } from './ball.ts';
import { Casters } from './casters.ts';
import { borrow, type Renderer } from './renderer.ts';
import { type Contents, MAX_PAIRS, type Pair, type Survey } from './survey.ts';

/** Which maps hold a mesh. The shaders skip the others. */
export interface ShadowMaps {
  /** For each pair, the one from its light. */
  lights: boolean[];
  /** For each ball, a bit for each face of its cube map. */
  faces: number[];
}

interface View {
  tile: number;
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

/** Which axis is up in a pair's map. */
export const shadowUp = (pair: Pair): number => (Math.abs(towardsLight(pair).y) < 0.5 ? 1 : 0);

/** The view from a pair's light, which its ball just fills. It starts where the light's own shadow camera does. */
function lightView(pair: Pair, tile: number): View {
  const { light, position, isDistant } = pair.emitter;
  const { center, radius } = pair.ball;
  const back = towardsLight(pair);
  const toLight = position.clone().sub(center).dot(back);
  const range = isDistant ? DISTANT_RADII * radius : toLight;
  // A SunLight's position is only a direction.
  const start = isDistant && !light?.target ? 0 : range - toLight + (light?.shadow?.camera.near ?? 0);
  return {
    tile,
    position: center.clone().addScaledVector(back, range),
    back,
    up: back.clone().cross(AXES[shadowUp(pair)].clone().cross(back).normalize()),
    tangent: radius / Math.sqrt(range * range - radius * radius),
    near: MathUtils.clamp(start, 1e-3 * (range - radius), range - radius),
    far: range,
  };
}

/** The near planes make the largest cube that fits in the ball. */
const cubeViews = ({ center, radius }: Ball, firstTile: number): View[] =>
  Array.from({ length: 6 }, (_, face) => ({
    tile: firstTile + face,
    position: center,
    back: AXES[face >> 1].clone().multiplyScalar(face % 2 ? 1 : -1),
    up: AXES[((face >> 1) + 1) % 3],
    tangent: 1,
    near: radius / Math.sqrt(3),
    far: radius * CUBE_REACH,
  }));

function viewsOf({ pairs, balls, hasEnvironment }: Survey): View[] {
  const shadowed = pairs.filter(({ emitter }) => emitter.shadowIntensity > 0);
  return [
    // three.js lets no mesh shade a ball from the environment.
    ...shadowed.filter(({ emitter }) => emitter.light).map((pair) => lightView(pair, pairs.indexOf(pair))),
    ...balls.flatMap((ball, index) =>
      hasEnvironment || shadowed.some((pair) => pair.ball === ball) ? cubeViews(ball, pairs.length + 6 * index) : [],
    ),
  ];
}

const castersOf = ({ meshes, found }: Contents): Mesh[] =>
  meshes.filter((mesh) => mesh.castShadow && !found.meshes.has(mesh) && !found.unshadowed.includes(mesh));

/** Has the user told three.js to keep its shadow maps as they are? */
function isFrozen({ shadowMap }: Renderer, { emitters }: Contents): boolean {
  const isKept = (maps?: { autoUpdate: boolean; needsUpdate: boolean }): boolean =>
    maps?.autoUpdate === false && !maps.needsUpdate;
  const casting = emitters.filter(({ shadowIntensity }) => shadowIntensity > 0);
  return isKept(shadowMap) || (casting.length > 0 && casting.every(({ light }) => isKept(light?.shadow)));
}

export class ShadowAtlas {
  #target: WebGLRenderTarget | undefined;
  /** The views that it holds, as text, and the tiles that have a mesh. */
  #drawn = { views: '', tiles: new Set<number>() };
  readonly #casters: Casters;
  readonly #stage = Object.assign(new Scene(), { matrixWorldAutoUpdate: false });
  readonly #camera = new PerspectiveCamera();

  constructor(depthMaterial: () => Material) {
    this.#casters = new Casters(depthMaterial);
  }

  /**
   * Undefined until a scene has shadows. A new texture means new shaders, so its size depends on nothing that moves,
   * grows only by doubling, and never shrinks.
   */
  textureFor(contents: Contents): Texture | undefined {
    const { emitters, hasEnvironment, hasShadows, found } = contents;
    const hasCastingLight = emitters.some(({ shadowIntensity }) => shadowIntensity > 0);
    const balls = Math.min(found.balls.length, MAX_BALLS);
    const tiles = Math.min((emitters.length + Number(hasEnvironment)) * balls, MAX_PAIRS) + 6 * balls;
    const height = TILE_SIZE * MathUtils.ceilPowerOfTwo(Math.ceil(tiles / ATLAS_COLUMNS));
    const isNeeded =
      (hasCastingLight || (hasEnvironment && hasShadows)) && (this.#target || castersOf(contents).length > 0);
    if (isNeeded && height > (this.#target?.height ?? 0)) {
      this.#target?.dispose();
      const options = { format: RedFormat, type: FloatType, minFilter: NearestFilter, magFilter: NearestFilter };
      this.#target = new WebGLRenderTarget(TILE_SIZE * ATLAS_COLUMNS, height, options);
      this.#drawn.views = '';
    }
    return this.#target?.texture;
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

  #draw(renderer: Renderer, target: WebGLRenderTarget, views: View[], casters: Mesh[]): Set<number> {
    const tiles = new Set<number>();
    borrow(renderer, () => {
      target.viewport.set(0, 0, target.width, target.height);
      renderer.setRenderTarget(target);
      renderer.setClearColor(0, 0);
      renderer.clear();
      for (const view of views) {
        this.#stage.children = this.#aim(view, casters).map((mesh) => this.#casters.standIn(mesh));
        if (this.#stage.children.length === 0) continue;
        tiles.add(view.tile);
        const top = TILE_SIZE * Math.floor(view.tile / ATLAS_COLUMNS);
        // WebGLRenderer measures a viewport from the bottom.
        const y = 'isWebGLRenderer' in renderer ? target.height - TILE_SIZE - top : top;
        target.viewport.set(TILE_SIZE * (view.tile % ATLAS_COLUMNS), y, TILE_SIZE, TILE_SIZE);
        renderer.setRenderTarget(target);
        renderer.render(this.#stage, this.#camera);
      }
    });
    this.#stage.children = [];
    return tiles;
  }

  /** Draws a frame's maps, unless it has them: their views are the same, and no mesh has moved or the maps are frozen. */
  update(renderer: Renderer, { layers }: Camera, survey: Survey, mayHaveMoved: boolean): ShadowMaps {
    const views = this.#target && survey.hasShadows ? viewsOf(survey) : [];
    if (!this.#target || views.length === 0) return { lights: [], faces: [] };
    const text = JSON.stringify(views);
    if (text !== this.#drawn.views || (mayHaveMoved && !isFrozen(renderer, survey))) {
      this.#camera.layers.mask = layers.mask;
      this.#drawn = { views: text, tiles: this.#draw(renderer, this.#target, views, castersOf(survey)) };
    }
    const { tiles } = this.#drawn;
    const { pairs, balls } = survey;
    const facesFrom = (first: number): number =>
      [0, 1, 2, 3, 4, 5].reduce((bits, face) => bits | (Number(tiles.has(first + face)) << face), 0);
    return {
      lights: pairs.map((_, index) => tiles.has(index)),
      faces: balls.map((_, index) => facesFrom(pairs.length + 6 * index)),
    };
  }

  dispose(): void {
    this.#target?.dispose();
    this.#target = undefined;
    this.#casters.dispose();
  }
}
