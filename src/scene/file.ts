// Scenes as JSON text, and as the bytes that editors save.

import { printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS } from './limits.ts';
import type { Scene } from './schema.ts';
import { SceneError, shorten, validateScene } from './validate.ts';

export function checkSize(bytes: number): void {
  if (bytes > LIMITS.bytes) throw new SceneError(`It is larger than the limit of ${LIMITS.bytes / 2 ** 20} MiB.`);
}

/** JSON starts with an ASCII character, so zero bytes give the encoding away even without a mark. */
export function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new SceneError('It is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  }
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be';
  return second === 0 || (first === 0xff && second === 0xfe) ? 'utf-16le' : 'utf-8';
}

/** JSON.parse does not always say where, sets no depth limit, and lets a repeated key win in silence. */
function checkSyntax(text: string): void {
  const fail = (cause: string, line: number, column: number): never => {
    throw new SceneError(`Line ${line + 1}, column ${column + 1}: ${cause}.`);
  };
  const open: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (open.push(new Set()) > LIMITS.nesting) fail(`nested deeper than the limit of ${LIMITS.nesting}`, line, column);
  };
  const leave = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, _offset, _length, line, column) {
        const seen = open[open.length - 1];
        if (seen.has(key)) fail(`the key "${shorten(key)}" is repeated`, line, column);
        seen.add(key);
      },
      onError(code, offset, length, line, column) {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        const found = length ? `at ${shorten(text.slice(offset, offset + length))}` : 'where the text ends';
        fail(`not valid JSON (${cause.toLowerCase()} ${found})`, line, column);
      },
    },
    { disallowComments: true },
  );
}

export function parseJson(text: string): unknown {
  checkSize(text.length);
  if (text.trim() === '') throw new SceneError('It is empty.');
  checkSyntax(text);
  return JSON.parse(text);
}

export const parseScene = (text: string): Scene => validateScene(parseJson(text));

export function decodeScene(bytes: Uint8Array): Scene {
  checkSize(bytes.length);
  // Some editors add a second byte-order mark, which the decoder leaves in.
  return parseScene(new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/^\uFEFF+/, ''));
}

/** Indented JSON, with each vector on one line. */
export function formatScene(scene: Scene): string {
  const text = JSON.stringify(scene, null, 2);
  return `${text.replace(/\[\s+([^\s,]+),\s+([^\s,]+),\s+([^\s,]+)\s+\]/g, '[$1, $2, $3]')}\n`;
}
