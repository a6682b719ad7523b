// A saved scene carries a user's image as `environment.data`: the image's file, in base64url. That can be longer
// than the longest string a browser allows, so it is written and read in pieces, apart from the rest of the JSON.

import { fromBase64, toBase64 } from './base64.ts';
import { checkSize, encodingOf, formatScene, parseJson } from './file.ts';
import { LIMITS } from './limits.ts';
import type { Scene } from './schema.ts';
import { SceneError, validateScene } from './validate.ts';

/** A multiple of 3, so that each piece is whole base64. */
const PIECE_BYTES = 3 * 2 ** 20;
/** No string in a scene can contain this, so it can only be the key. */
const DATA_KEY = /"data"\s*:\s*"/;

export interface SceneWithImage {
  scene: Scene;
  image?: Blob;
}

/** Called with the share that is done, for a file with an image only. */
type Report = (done: number) => void;

function imageFrom(data: string): Blob {
  try {
    return new Blob([fromBase64(data)]);
  } catch {
    throw new SceneError('environment.data is damaged: it is not base64.');
  }
}

export async function writeSceneFile({ scene, image }: SceneWithImage, report?: Report): Promise<Blob> {
  const type = 'application/json';
  if (!image) return new Blob([formatScene(scene)], { type });
  // Last, so that the rest can still be read and edited.
  const { environment, ...rest } = scene;
  const [before, after] = formatScene({ ...rest, environment: { ...environment, data: '' } } as Scene).split(DATA_KEY);
  const pieces: Blob[] = [];
  for (let at = 0; at < image.size; at += PIECE_BYTES) {
    report?.(at / image.size);
    pieces.push(new Blob([toBase64(new Uint8Array(await image.slice(at, at + PIECE_BYTES).arrayBuffer()))]));
  }
  return new Blob([before, '"data": "', ...pieces, after], { type });
}

/** Checks a scene that may have `environment.data`, and takes that out. */
export function detachImage(input: unknown): SceneWithImage {
  const { data, ...environment } = (input as { environment?: { data?: unknown } } | null)?.environment ?? {};
  if (typeof data !== 'string') return { scene: validateScene(input) };
  return { scene: validateScene({ ...(input as object), environment }), image: imageFrom(data) };
}

async function* textOf(file: Blob): AsyncGenerator<string> {
  const bytesAt = async (at: number, count: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(at, at + count).arrayBuffer());
  const decoder = new TextDecoder(encodingOf(await bytesAt(0, 4)));
  for (let at = 0; at < file.size; at += PIECE_BYTES) {
    yield decoder.decode(await bytesAt(at, PIECE_BYTES), { stream: at + PIECE_BYTES < file.size });
  }
}

export async function readSceneFile(file: Blob, report?: Report): Promise<SceneWithImage> {
  const pieces: Blob[] = [];
  let json = '';
  /** Base64 that is not decoded yet. It is undefined outside the image's string. */
  let pending: string | undefined;
  for await (const text of textOf(file)) {
    if (pending === undefined) json += text;
    else pending += text;
    const key = pending === undefined && pieces.length === 0 && DATA_KEY.exec(json);
    if (key) [json, pending] = [json.slice(0, key.index + key[0].length), json.slice(key.index + key[0].length)];
    if (pending !== undefined) {
      const quote: number = pending.indexOf('"');
      const end: number = quote < 0 ? pending.length - (pending.length % 4) : quote;
      pieces.push(imageFrom(pending.slice(0, end)));
      if (quote >= 0) json += pending.slice(end);
      pending = quote < 0 ? pending.slice(end) : undefined;
    }
    checkSize(json.length);
    const decoded = pieces.reduce((bytes, { size }) => bytes + size, 0);
    if (decoded > 0) report?.(decoded / (0.75 * file.size));
    if (decoded > LIMITS.image.bytes)
      throw new SceneError(`Its image is larger than the limit of ${LIMITS.image.bytes / 2 ** 20} MiB.`);
  }
  if (pending !== undefined) throw new SceneError('It is cut off within its image, environment.data.');
  // Some editors add a second byte-order mark, which the decoder leaves in.
  const { scene, image } = detachImage(parseJson(json.replace(/^\uFEFF+/, '')));
  return { scene, image: image && new Blob(pieces) };
}
