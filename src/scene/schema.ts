// Format version 1, documented in docs/scene-format.md. The scene's types follow from it.

import * as v from 'valibot';
import { cross, distance, length, normalize, type Vector } from '../optics/vector.ts';
import { BUILT_IN_IMAGES, isBuiltIn } from './built-in-images.ts';
import { LIMITS } from './limits.ts';

type Schema<T> = v.GenericSchema<unknown, T>;

const number = (low: number, high: number): Schema<number> =>
  v.pipe(
    v.number('must be a number'),
    v.finite('must be finite'),
    v.minValue(low, `must be from ${low} to ${high}`),
    v.maxValue(high, `must be from ${low} to ${high}`),
    // JSON has no −0, so a saved scene would differ from the open one.
    v.transform((value) => value + 0),
  );

const whole = (low: number, high: number): Schema<number> =>
  v.pipe(number(low, high), v.integer('must be a whole number'));

const triple = (item: Schema<number>): Schema<Vector> =>
  v.pipe(
    v.custom<unknown[]>((value) => Array.isArray(value) && value.length === 3, 'must be a list of three numbers'),
    v.tuple([item, item, item]),
  );

/** The length is checked first, so that a huge list is refused without being read. */
const list = <T>(item: Schema<T>, most: number): Schema<T[]> =>
  v.pipe(
    v.custom<unknown[]>(Array.isArray, 'must be a list'),
    v.maxLength(most, `must have at most ${most} entries`),
    v.array(item),
  );

const choice = <const T extends string[]>(...options: T): Schema<T[number]> =>
  v.picklist(options, `must be one of ${options.map((option) => `"${option}"`).join(', ')}`);

const record = <T>(schema: Schema<T>): Schema<T> =>
  v.pipe(
    v.custom<unknown>(
      (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
      'must be an object',
    ),
    schema,
  );

const fields = <const T extends v.ObjectEntries>(entries: T): v.StrictObjectSchema<T, string> =>
  v.strictObject(entries, `is not a known field (known here: ${Object.keys(entries).join(', ')})`);

const coordinate = number(-LIMITS.coordinate, LIMITS.coordinate);
const position = triple(coordinate);
const direction = v.pipe(
  position,
  v.check((vector) => length(vector) > 0, 'must not be zero'),
);
const size = number(LIMITS.smallest, LIMITS.coordinate);
const share = number(0, 1);
const albedo = triple(share);
const radiance = triple(number(0, LIMITS.radiance));
const refractiveIndex = number(1, 4);

const hasAim = (aimed: { position: Vector; target: Vector }): boolean => distance(aimed.position, aimed.target) > 0;
const NO_AIM = 'must have a target apart from its position';

const camera = v.pipe(
  fields({
    position,
    target: position,
    fovY: number(0.01, 170),
    aperture: v.optional(number(0, LIMITS.coordinate)),
    focus: v.optional(size),
    subject: v.optional(position),
    blades: v.optional(whole(3, 12)),
  }),
  v.check((value) => hasAim(value), NO_AIM),
);

const emitter = { color: triple(number(0, 100)), intensity: number(0, LIMITS.intensity) };
const lamp = { position, ...emitter, radius: v.optional(number(0, LIMITS.coordinate)) };
const light = v.pipe(
  v.variant(
    'type',
    [
      fields({ type: v.literal('point'), ...lamp }),
      fields({ type: v.literal('spot'), ...lamp, target: position, angle: number(0.5, 90), softness: share }),
      fields({
        type: v.literal('distant'),
        direction,
        ...emitter,
        angularDiameter: v.optional(number(0, 20)),
        fromImage: v.optional(v.literal(true, 'must be true')),
      }),
    ],
    'must be one of "point", "spot", "distant"',
  ),
  v.check((value) => value.type !== 'spot' || hasAim(value), NO_AIM),
);

const film = fields({
  type: v.literal('film'),
  ior: refractiveIndex,
  tint: v.optional(albedo),
  thickness: v.optional(number(0, 1e6)),
  drainage: v.optional(share),
});
const finishes = [
  fields({ type: v.literal('mirror'), reflectance: albedo }),
  fields({ type: v.literal('metal'), metal: choice('gold', 'copper', 'chrome') }),
  fields({ type: v.literal('glossy'), albedo, ior: refractiveIndex }),
  fields({ type: v.literal('matte'), albedo }),
  film,
] as const;
const waves = fields({ slope: number(0, 30), length: v.optional(size) });
const planet = fields({
  type: v.literal('planet'),
  albedo,
  ior: refractiveIndex,
  north: direction,
  meridian: direction,
  octaves: v.optional(whole(1, 12)),
  waves: v.optional(record(waves)),
});

const glass = fields({
  type: v.literal('glass'),
  ior: refractiveIndex,
  tint: v.optional(albedo),
  abbe: v.optional(number(10, 100)),
});

const material = v.pipe(
  v.variant(
    'type',
    [...finishes, glass, planet],
    'must be one of "mirror", "metal", "glossy", "matte", "film", "glass", "planet"',
  ),
  v.check(
    (value) => value.type !== 'planet' || length(cross(normalize(value.north), normalize(value.meridian))) > 1e-6,
    'must have a meridian that is not parallel to its north',
  ),
);

const sphere = fields({ center: position, radius: size, material: record(material) });

const shell = { axis: direction, radius: size };
const finish = record(v.variant('type', finishes, 'must be one of "mirror", "metal", "glossy", "matte", "film"'));
const ring = fields({ base: position, ...shell, height: size, material: finish });
const bowl = fields({ center: position, ...shell, angle: number(LIMITS.bowlAngle, 180), material: finish });
const plate = fields({ center: position, axis: direction, width: size, height: size, material: finish });

const floor = v.pipe(
  fields({
    height: coordinate,
    albedo,
    finish: v.optional(choice('matte', 'glossy', 'mirror')),
    pattern: v.optional(record(fields({ type: choice('checker', 'grid'), size, albedo }))),
    waves: v.optional(record(waves)),
  }),
  v.forward(
    v.check(
      (value) => !value.waves || (value.finish ?? 'matte') !== 'matte',
      'need a floor whose finish is "glossy" or "mirror"',
    ),
    ['waves'],
  ),
);

const sky = fields({
  zenith: radiance,
  horizon: radiance,
  glow: v.optional(record(fields({ direction, color: radiance }))),
  clouds: v.optional(share),
});

const image: Schema<string> = v.custom<string>(
  (value) => typeof value === 'string' && (isBuiltIn(value) || /^[0-9a-f]{32}$/.test(value)),
  `must be one of "${Object.keys(BUILT_IN_IMAGES).join('", "')}", or the id of an image that was opened`,
);
const [gain, rotation] = [number(0, LIMITS.radiance), number(-360, 360)];
const environment = fields({
  image,
  intensity: v.optional(gain),
  rotation: v.optional(rotation),
  sunPlacedFor: v.optional(record(fields({ image, intensity: gain, rotation }))),
});

const haze = fields({
  extinction: triple(number(0, 1e6)),
  albedo,
  anisotropy: number(-0.95, 0.95),
  height: size,
  sphere: v.optional(whole(0, LIMITS.spheres - 1)),
});

export const LAYERS = ['all', 'direct', 'reflected', 'refracted', 'chained', 'glints', 'indirect'] as const;

const display = fields({
  exposure: v.optional(number(-40, 40)),
  glare: v.optional(number(0, 4)),
  layer: v.optional(choice(...LAYERS)),
  split: v.optional(share),
  bounces: v.optional(whole(0, LIMITS.bounces)),
  solver: v.optional(choice('bisector', 'paper')),
});

export const sceneSchema = record(
  fields({
    version: v.literal(LIMITS.version, `must be ${LIMITS.version}`),
    camera: record(camera),
    floor: v.optional(record(floor)),
    sky: v.optional(record(sky)),
    environment: v.optional(record(environment)),
    haze: v.optional(record(haze)),
    lights: list(record(light), LIMITS.lights),
    spheres: list(record(sphere), LIMITS.spheres),
    rings: v.optional(list(record(ring), LIMITS.sheets)),
    bowls: v.optional(list(record(bowl), LIMITS.sheets)),
    plates: v.optional(list(record(plate), LIMITS.sheets)),
    display: v.optional(record(display)),
  }),
);

export type Scene = v.InferOutput<typeof sceneSchema>;
export type Camera = Scene['camera'];
export type Environment = NonNullable<Scene['environment']>;
export type Light = Scene['lights'][number];
export type Sphere = Scene['spheres'][number];
export type Ring = NonNullable<Scene['rings']>[number];
export type Bowl = NonNullable<Scene['bowls']>[number];
export type Plate = NonNullable<Scene['plates']>[number];
export type Body = Sphere | Ring | Bowl | Plate;
export type Material = Sphere['material'];
export type Glass = Extract<Material, { type: 'glass' }>;
export type Film = Extract<Material, { type: 'film' }>;
export type Waves = v.InferOutput<typeof waves>;
export type Layer = (typeof LAYERS)[number];
