// Vite's list of licences leaves out what only a worker imports, which is the image decoders.

import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const read = (path: string): string => readFileSync(`node_modules/three/${path}`, 'utf8');

const EXRS = `Copyright Contributors to the exrs Project. All rights reserved.

It is under the BSD 3-Clause licence, whose conditions and disclaimer are given above for OpenEXR.
See https://github.com/johannesvollmer/exrs/blob/master/LICENSE.md`;

function notices(): string {
  const exr = /^\/\/ Copyright[\s\S]*End of OpenEXR license/m.exec(read('examples/jsm/loaders/EXRLoader.js'));
  const fflate = /\/\*!([\s\S]*?)\*\//.exec(read('examples/jsm/libs/fflate.module.js'));
  if (!exr || !fflate) throw new Error('three.js has moved the licence notices of its OpenEXR loader.');
  const sections = {
    'three.js': read('LICENSE'),
    'TinyEXR and OpenEXR': exr[0].replace(/^[/* ]+/gm, ''),
    fflate: fflate[1],
    // Its package has no licence file.
    exrs: EXRS,
  };
  const texts = Object.entries(sections).map(([name, text]) => `## ${name}\n\n${text.trim()}\n`);
  return ['# Licenses of the image decoders\n', ...texts].join('\n');
}

export const decoderLicenses = (): Plugin => ({
  name: 'decoder-licenses',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'licenses-decoders.md', source: notices() });
  },
});
