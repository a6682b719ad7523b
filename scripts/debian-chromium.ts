// Debian's Chromium, with the libraries that this machine lacks, unpacked into a folder. That needs no root, and
// changes nothing outside the folder.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { download } from './download.ts';

/** Without a font, Chromium lays out no text. */
const PACKAGES = ['chromium-headless-shell', 'chromium-common', 'fonts-dejavu-core'];
const PROGRAM = 'usr/lib/chromium/chromium-headless-shell';

/** The hooks that follow an update would refresh or clean the system's own caches. */
const aptConfig = (folder: string): string => `
#clear APT::Update;
Dir::State::lists "${folder}/lists";
Dir::Cache "${folder}";
Dir::Cache::archives "${folder}/archives";
Debug::NoLocking "true";
Acquire::Languages "none";
Acquire::Retries "1";
`;

const FONT_CONFIG = `<fontconfig>
  <dir prefix="relative">usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
  <match><edit name="family" mode="append_last"><string>DejaVu Sans</string></edit></match>
</fontconfig>
`;

const startScript = (libraryFolders: string[]): string => `#!/bin/sh
here=\${0%/*}
export LD_LIBRARY_PATH="${libraryFolders.map((folder) => `$here/${folder}`).join(':')}"
export FONTCONFIG_FILE="$here/fonts.conf" XDG_CACHE_HOME="$here/cache"
exec "$here/${PROGRAM}" "$@"
`;

/** Returns the packages' files. */
async function downloadPackages(folder: string): Promise<string[]> {
  for (const name of ['lists', 'archives']) mkdirSync(join(folder, name, 'partial'), { recursive: true });
  const config = join(folder, 'apt.conf');
  writeFileSync(config, aptConfig(folder));
  const apt = (...args: string[]): Promise<void> => download(['apt-get', '-c', config, ...args], /^(Get|Hit):/m);
  // One broken source fails the update, though the others may have all that is needed.
  await apt('update').catch((error) => {
    if (!readdirSync(join(folder, 'lists')).some((name) => name.includes('Packages'))) throw error;
  });
  // With --reinstall, a package that the machine has is fetched too. Chromium looks for its files beside itself.
  await apt('install', '--yes', '--download-only', '--reinstall', '--no-install-recommends', ...PACKAGES);
  const archives = join(folder, 'archives');
  return readdirSync(archives).flatMap((name) => (name.endsWith('.deb') ? [join(archives, name)] : []));
}

/** Replaces the folder of `script`, and writes that script, which starts the browser. */
export async function unpackDebianChromium(script: string): Promise<void> {
  const folder = dirname(script);
  const downloads = join(folder, 'apt');
  rmSync(folder, { recursive: true, force: true });
  try {
    for (const file of await downloadPackages(downloads)) execFileSync('dpkg', ['--extract', file, folder]);
  } finally {
    rmSync(downloads, { recursive: true, force: true });
  }
  if (!existsSync(join(folder, PROGRAM))) throw new Error(`apt has no ${PACKAGES[0]} to download.`);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const libraries = files.filter((file) => /\.so(\.|$)/.test(file));
  writeFileSync(join(folder, 'fonts.conf'), FONT_CONFIG);
  // The script comes last, so that an interrupted run leaves nothing that looks like a browser.
  writeFileSync(script, startScript([...new Set(libraries.map(dirname))]), { mode: 0o755 });
}
