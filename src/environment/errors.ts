// Why an image did not open, in words for its user.

/** A file that is not a usable image. The message names the cause. */
export class ImageError extends Error {
  override name = 'ImageError';
}

/** A valid file that cannot be read right. The message names the feature, and a way to convert the file. */
export class UnsupportedImage extends ImageError {}

/** A reader's own RangeError has no message, and a DataView's speaks of its bounds. */
export const isOutOfBytes = (error: unknown): boolean => error instanceof RangeError && /^$|bounds/.test(error.message);

/** Browsers have no class for this error, and each words it in its own way. */
export const isOutOfMemory = (error: unknown): boolean => /allocation fail|out of memory/i.test(String(error));

export const OUT_OF_MEMORY = 'The browser has too little memory to open it. Try a smaller image.';

/** For an error from a library's decoder, or the browser's. */
export function decoderFailure(format: string, error: unknown): ImageError {
  if (error instanceof ImageError) return error;
  if (isOutOfMemory(error)) return new ImageError(OUT_OF_MEMORY);
  const cause = (error instanceof Error ? error.message : String(error)).replace(/^THREE\.\S+ |\.$/g, '');
  return new ImageError(`It is damaged, or a kind of ${format} that is not supported (${cause}).`);
}
