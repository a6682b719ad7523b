import { spawn } from 'node:child_process';
import { once } from 'node:events';

const PATIENCE_MS = 8000;

/**
 * Runs a program that downloads, shows its progress, and throws if it fails. On a closed network such programs retry
 * for minutes, so it is ended unless its output soon matches `answered`, the sign that a server has replied.
 */
export async function download([program, ...args]: string[], answered: RegExp, env = {}): Promise<void> {
  // In the C locale, the output is in English.
  const child = spawn(program, args, { env: { ...process.env, LC_ALL: 'C', ...env }, stdio: 'pipe' });
  const timer = setTimeout(() => child.kill(), PATIENCE_MS);
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
    if (!answered.test(output)) return;
    clearTimeout(timer);
    process.stdout.write(text);
  });
  child.stderr.on('data', (text) => (output += text));
  try {
    const [status] = await once(child, 'exit');
    if (child.killed) throw new Error(`No server answered within ${PATIENCE_MS / 1000} seconds.`);
    if (status !== 0) throw new Error(/^(E|\w*Error):.*/m.exec(output)?.[0] ?? `${program} ended with ${status}.`);
  } finally {
    clearTimeout(timer);
    // The program's own children may hold its pipes open.
    for (const pipe of child.stdio) pipe?.destroy();
  }
}
