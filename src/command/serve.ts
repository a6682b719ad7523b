import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { Failure } from './failure.ts';

export const HOST = '127.0.0.1';
export const DEFAULT_PORT = '4173';

/** Assets have a hash in their names. The page that names them must be checked, or it could outlive them. */
function setHeaders(response: ServerResponse, path: string): void {
  response.setHeader('Cache-Control', path.startsWith('/assets/') ? 'public, max-age=31536000, immutable' : 'no-cache');
}

/** Serves the built page, and resolves with its URL. */
export async function serve(port: string): Promise<string> {
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new Failure(`--port must be a number from 0 to 65535, but is "${port}".`, 2);
  const server = createServer(sirv(fileURLToPath(new URL('../page', import.meta.url)), { etag: true, setHeaders }));
  await once(server.listen(Number(port), HOST), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    throw new Failure(`port ${port} ${cause}. Choose another with --port, or --port 0 for any free one.`);
  });
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
