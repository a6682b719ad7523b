// Scenes in URL fragments: #preset=NAME, or #scene= and the JSON, zlib-compressed, in base64url.
// zlib's checksum is what tells a damaged link from a different scene.

import { fromBase64, toBase64 } from './base64.ts';
import { checkSize, decodeScene } from './file.ts';
import { framed, PRESETS, presetNameOf } from './presets.ts';
import type { Scene } from './schema.ts';
import { SceneError, shorten } from './validate.ts';

/** Stops as soon as the output passes the size limit, so a small link cannot unpack into a huge one. */
async function transformed(bytes: BlobPart, transform: GenericTransformStream): Promise<Uint8Array> {
  const chunks: BlobPart[] = [];
  let size = 0;
  const write = (chunk: Uint8Array<ArrayBuffer>): void => {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  };
  await new Blob([bytes]).stream().pipeThrough(transform).pipeTo(new WritableStream({ write }));
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** `aspect` is the window's width over its height, which presets are framed for. */
export async function sceneToFragment(scene: Scene, aspect: number): Promise<string> {
  const preset = presetNameOf(scene, aspect);
  if (preset) return `#preset=${preset}`;
  return `#scene=${toBase64(await transformed(JSON.stringify(scene), new CompressionStream('deflate')))}`;
}

async function unpack(payload: string): Promise<Uint8Array> {
  checkSize(payload.length);
  try {
    return await transformed(fromBase64(payload), new DecompressionStream('deflate'));
  } catch (error) {
    if (error instanceof SceneError) throw error;
    throw new SceneError(
      `The ${payload.length} characters after "#scene=" are cut off or damaged. Copy the whole link.`,
    );
  }
}

/** Undefined for an empty fragment. */
export async function fragmentToScene(fragment: string, aspect: number): Promise<Scene | undefined> {
  const text = fragment.replace(/^#/, '');
  if (text === '') return undefined;
  const parameters = new URLSearchParams(text);
  const payload = parameters.get('scene');
  if (payload !== null) return decodeScene(await unpack(payload));
  const name = parameters.get('preset');
  if (name === null) throw new SceneError(`"#${shorten(text)}" starts with neither "#scene=" nor "#preset=".`);
  const preset = PRESETS.get(name);
  if (preset) return framed(preset.scene, aspect);
  throw new SceneError(`There is no preset "${shorten(name)}". The presets are ${[...PRESETS.keys()].join(', ')}.`);
}
