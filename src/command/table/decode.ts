// Bytes to text, as they stream by.

import { isAscii, isUtf8 } from 'node:buffer';
import { Failure } from '../failure.ts';

/** What the first bytes give away. Text in UTF-16 has a zero in every second byte of its headings. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 4);
  if (start === 'PK\x03\x04' || start === '\xd0\xcf\x11\xe0')
    throw new Failure('this is a workbook, not text. Save it as CSV.');
  if (start.startsWith('\x1f\x8b'))
    throw new Failure('this is compressed. Unpack it first: gunzip -c FILE | alhazen points');
  if (/^(\0\0|..\0\0)/s.test(start))
    throw new Failure('this is not UTF-8, UTF-16 or Windows-1252 text. Save it as UTF-8.');
  if (/^(\xfe\xff|\0)/.test(start)) return 'utf-16be';
  return /^(\xff\xfe|.\0)/s.test(start) ? 'utf-16le' : undefined;
}

/** Where the last whole character ends, if these bytes are UTF-8. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length) && bytes[bytes.length - back] >= 0x80; back++) {
    if (bytes[bytes.length - back] >= 0xc0) return bytes.length - back;
  }
  return bytes.length;
}

/**
 * Without a mark or a given `encoding`, the first character beyond ASCII decides between UTF-8 and
 * Windows-1252, however late it comes.
 */
export async function* decoded(
  input: AsyncIterable<Buffer>,
  encoding: string | undefined,
  note: (text: string) => void,
): AsyncGenerator<string> {
  let decoder = encoding ? new TextDecoder(encoding) : undefined;
  let [held, started, wasUtf8]: [Buffer, boolean, boolean] = [Buffer.alloc(0), false, false];

  const decode = (bytes: Buffer, last: boolean): string => {
    if (!started) {
      const marked = markedEncoding(bytes);
      decoder ??= marked ? new TextDecoder(marked) : undefined;
      started = true;
    }
    const whole = bytes.subarray(0, decoder || last ? bytes.length : wholeLength(bytes));
    held = bytes.subarray(whole.length);
    if (!decoder && isUtf8(whole)) {
      wasUtf8 ||= !isAscii(whole);
      return whole.toString();
    }
    if (!decoder && wasUtf8)
      throw new Failure('this starts as UTF-8, but goes on as something else. Save it again, or give --encoding.');
    if (!decoder) note('This is not UTF-8, so it is read as Windows-1252. If its text looks wrong, give --encoding.');
    decoder ??= new TextDecoder('windows-1252');
    // Always as a stream: otherwise some versions of Node take Windows-1252 for Latin-1.
    return decoder.decode(whole, { stream: true });
  };

  for await (const chunk of input) {
    held = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    if (started || held.length >= 4) yield decode(held, false);
  }
  yield decode(held, true);
}
