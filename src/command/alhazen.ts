#!/usr/bin/env node

import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import sirv from 'sirv';
import { version } from '../../package.json';

const HOST = '127.0.0.1';
const DEFAULT_PORT = '4173';
const HELP = `Usage: alhazen [--port N]

Serves the Alhazen ray tracer on ${HOST} and prints its URL.

  --port N    the port to listen on (default ${DEFAULT_PORT}; 0 picks a free one)
  --version   print the version
  --help      print this`;

function fail(message: string, code: number): never {
  console.error(`alhazen: ${message}`);
  process.exit(code);
}

function readFlags(): { port: string; help?: boolean; version?: boolean } {
  const options = {
    port: { type: 'string', default: DEFAULT_PORT },
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const;
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return fail(`${(error as Error).message.split(/\.\s/)[0]}. Try alhazen --help.`, 2);
  }
}

function serve(port: string): void {
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    fail(`--port must be a number from 0 to 65535, but is "${port}".`, 2);
  const server = createServer(sirv(fileURLToPath(new URL('../page', import.meta.url)), { etag: true }));
  server.on('error', (error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    fail(`port ${port} ${cause}. Choose another with --port, or --port 0 for any free one.`, 1);
  });
  server.listen(Number(port), HOST, () => console.log(`http://${HOST}:${(server.address() as AddressInfo).port}/`));
}

const flags = readFlags();
if (flags.help) console.log(HELP);
else if (flags.version) console.log(version);
else serve(flags.port);
