// Follows a scene's environment. When it changes, a small pass sums it into cells, which are read back without waiting.
// The pass samples three.js's own prefiltered copy, so it sees the light that the materials see, in any kind of texture.

import {
  Euler,
  FloatType,
  type Material,
  Mesh,
  NearestFilter,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  type Texture,
  Vector3,
  WebGLRenderTarget,
} from 'three';
import { CELL_SIZE, changeBetween, fitLobes, type Lobe, moveLobes } from './lobes.ts';
import { borrow, type Renderer } from './renderer.ts';

/** The cells divide longitude and latitude evenly. Each takes two pixels of a row, which are its eight numbers. */
export const [CELL_COLUMNS, CELL_ROWS] = [48, 24];
/** The samples along a cell's side: about one for each texel. With the most, they are 0.19° apart, and a sun is 0.53°. */
const [LEAST_SAMPLES, MOST_SAMPLES] = [20, 40];
/** A sun that overflowed a half-float texture counts as this bright. */
export const BRIGHTEST_TEXEL = 65504;

/** After this much change since the last fit, the lobes are fitted anew, and not only moved. */
const REFIT_CHANGE = 0.1;

/** What an entry knows of how its renderer treats an environment. */
export interface EnvironmentBackend {
  /** Makes a material that draws the cells, with so many samples along a side. */
  cellMaterial(texture: Texture, samples: number): Material;
  readPixels(renderer: Renderer, target: WebGLRenderTarget): Promise<Float32Array>;
}

const NO_TILT = new Euler();
const UP = new Vector3(0, 1, 0);
const camera = new OrthographicCamera(-1, 1, 1, -1, -1, 1);

function samplesFor({ image }: Texture): number {
  const { width = 0, height = 0 } = (Array.isArray(image) ? image[0] : image) ?? {};
  // A cube's faces go four to a turn. A PMREM that is packed into one image is four faces high.
  const texelsInTurn = Array.isArray(image) ? 4 * width : Math.max(width, height);
  return texelsInTurn > 1.5 * CELL_COLUMNS * LEAST_SAMPLES ? MOST_SAMPLES : LEAST_SAMPLES;
}

/**
 * The rotation that the cells are drawn with. Releases of three.js differ in how they tilt an environment, so that is
 * left to them. A turn about the vertical alone is applied to the lobes, and so shows at once.
 */
const tiltOf = ({ environmentRotation: euler }: Scene): Euler => (euler.x || euler.z ? euler : NO_TILT);

/** A cube camera raises `pmremVersion` each time that it draws. */
function stateOf(scene: Scene): string {
  const { id, version, pmremVersion } = scene.environment ?? {};
  return `${id} ${version} ${pmremVersion} ${tiltOf(scene).toArray()}`;
}

export class Environment {
  readonly #backend: EnvironmentBackend;
  readonly #onRead: (error?: Error) => void;
  readonly #stage = new Scene();
  readonly #quad = new Mesh<PlaneGeometry, Material>(new PlaneGeometry(2, 2));
  readonly #target = new WebGLRenderTarget((CELL_COLUMNS * CELL_SIZE) / 4, CELL_ROWS, {
    type: FloatType,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
    depthBuffer: false,
  });
  /** The state of the texture that was last drawn into cells. */
  #state = '';
  #samples = 0;
  #reading: Promise<void> | undefined;
  #lobes: Lobe[] = [];
  /** The cells that were last read, and those that were last fitted. */
  #cells: { read: Float32Array; fitted: Float32Array } | undefined;

  /** `onRead` is called when the lobes have changed, or cannot be read. */
  constructor(backend: EnvironmentBackend, onRead: (error?: Error) => void) {
    this.#backend = backend;
    this.#onRead = onRead;
    this.#stage.add(Object.assign(this.#quad, { frustumCulled: false }));
  }

  /** Has it been read, and found to give no light? */
  get isBlack(): boolean {
    return Boolean(this.#cells) && this.#lobes.length === 0;
  }

  /** Tells whether the lobes have changed. */
  async #read(renderer: Renderer, texture: Texture): Promise<boolean> {
    const samples = samplesFor(texture);
    const isNew = texture !== this.#stage.environment || samples !== this.#samples;
    const last = this.#quad.material;
    if (isNew) {
      this.#stage.environment = texture;
      this.#samples = samples;
      this.#quad.material = Object.assign(this.#backend.cellMaterial(texture, samples), {
        depthTest: false,
        toneMapped: false,
      });
    }
    borrow(renderer, () => {
      renderer.setRenderTarget(this.#target);
      renderer.render(this.#stage, camera);
    });
    // Only now, so that the new material could take over the old one's program.
    if (isNew) last.dispose();
    const read = await this.#backend.readPixels(renderer, this.#target);
    const before = isNew ? undefined : this.#cells;
    if (before && changeBetween(before.read, read) === 0) return false;
    const isNear = before && changeBetween(before.fitted, read) < REFIT_CHANGE;
    this.#lobes = isNear ? moveLobes(read, this.#lobes) : fitLobes(read, before ? this.#lobes : []);
    this.#cells = { read, fitted: isNear ? before.fitted : read };
    return true;
  }

  /** Starts to read the scene's environment if it has changed. Gives the lobes last read, in world space. */
  lobesOf(renderer: Renderer, scene: Scene): Lobe[] {
    const texture = scene.environment as Texture;
    const state = stateOf(scene);
    if (state !== this.#state && !this.#reading) {
      this.#state = state;
      this.#stage.environmentRotation.copy(tiltOf(scene));
      const finish = (outcome: boolean | Error): void => {
        this.#reading = undefined;
        // The texture may have changed again while it was read, and only another frame can see to that.
        if (outcome || stateOf(scene) !== state) this.#onRead(outcome instanceof Error ? outcome : undefined);
      };
      this.#reading = this.#read(renderer, texture).then(finish, finish);
    }
    if (!(scene.environmentIntensity > 0)) return [];
    const turn = tiltOf(scene) === NO_TILT ? scene.environmentRotation.y : 0;
    return this.#lobes.map(({ direction, width, irradiance }) => ({
      direction: direction.clone().applyAxisAngle(UP, turn),
      width,
      irradiance: irradiance.clone().multiplyScalar(scene.environmentIntensity),
    }));
  }

  dispose(): void {
    const free = (): void => {
      this.#quad.material.dispose();
      this.#quad.geometry.dispose();
      this.#target.dispose();
    };
    if (this.#reading) this.#reading.finally(free);
    else free();
  }
}
