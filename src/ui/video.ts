// Encodes pictures as a video file, with WebCodecs and Mediabunny. It is loaded only when a clip is asked for.

import {
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  type StreamTargetChunk,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import type { Size } from '../scene/camera.ts';

/** Glints and smooth skies need more than a camera's video does. */
const BITS_PER_PIXEL = 0.4;
const LEAST_BITRATE = 2e6;
const CHUNK_BYTES = 2 ** 20;

/** H.264 in MP4 where the browser can encode that, and otherwise WebM. Each frame is asked for once the last is gone. */
export async function encodeVideo(
  { width, height }: Size,
  fps: number,
  frames: number,
  frameAt: (frame: number) => Promise<OffscreenCanvas>,
): Promise<Blob> {
  const bitrate = Math.round(Math.max(BITS_PER_PIXEL * width * height * fps, LEAST_BITRATE));
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9', 'vp8'], { width, height, bitrate });
  if (!codec)
    throw new Error(
      `This browser cannot encode a video of ${width} × ${height}. Try another size, or a current Chrome, Edge or Safari.`,
    );

  // The file grows as a Blob, which the browser may keep on disk. The muxer goes back to fill in its lengths.
  let file = new Blob();
  const write = ({ data, position }: StreamTargetChunk): void => {
    file = new Blob([file.slice(0, position), data, file.slice(position + data.length)]);
  };
  const output = new Output({
    format: codec === 'avc' ? new Mp4OutputFormat({ fastStart: false }) : new WebMOutputFormat(),
    target: new StreamTarget(new WritableStream({ write }), { chunked: true, chunkSize: CHUNK_BYTES }),
  });
  const source = new VideoSampleSource({ codec, bitrate });
  output.addVideoTrack(source, { frameRate: fps });
  await output.start();
  try {
    for (let frame = 0; frame < frames; frame++) {
      const sample = new VideoSample(await frameAt(frame), { timestamp: frame / fps, duration: 1 / fps });
      await source.add(sample).finally(() => sample.close());
    }
  } catch (error) {
    await output.cancel();
    throw error;
  }
  await output.finalize();
  return new Blob([file], { type: output.format.mimeType });
}
