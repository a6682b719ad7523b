import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';

export const COMMAND = 'dist/command/alhazen.js';

/** Serves the built page with the `alhazen` command. */
export async function serve(
  command: string[] = [process.execPath, COMMAND],
  options: SpawnOptions = {},
): Promise<{ url: string; child: ChildProcess }> {
  const [program, ...rest] = command;
  const child = spawn(program, [...rest, '--port', '0'], { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const [output] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  if (!Buffer.isBuffer(output)) throw new Error('The alhazen command did not start. Has `npm run build` been run?');
  return { url: output.toString().trim(), child };
}
