import { readFileSync } from 'node:fs';

/** A file of the project with LF line ends, whichever the checkout has. */
export const readText = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
