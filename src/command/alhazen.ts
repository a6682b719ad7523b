#!/usr/bin/env node

import { parseArgs } from 'node:util';
import { version } from '../../package.json';
import { Failure, flagsOf } from './failure.ts';
import { points } from './points.ts';
import { DEFAULT_PORT, HOST, serve } from './serve.ts';

const HELP = `Usage: alhazen [--port N]
       alhazen points [FILE]

Serves the Alhazen ray tracer on ${HOST} and prints its URL.

  --port N    the port to listen on (default ${DEFAULT_PORT}; 0 picks a free one)
  --version   print the version
  --help      print this

alhazen points adds specular points to a table: see alhazen points --help.`;

async function run(args: string[]): Promise<void> {
  if (args[0] === 'points') return points(args.slice(1));
  const options = {
    port: { type: 'string', default: DEFAULT_PORT },
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const;
  const flags = flagsOf(() => parseArgs({ args, options }).values, 'alhazen');
  if (flags.help) console.log(HELP);
  else if (flags.version) console.log(version);
  else console.log(await serve(flags.port));
}

run(process.argv.slice(2)).catch((error) => {
  if (!(error instanceof Failure)) throw error;
  console.error(`alhazen: ${error.message}`);
  process.exit(error.code);
});
