/** Stops the command with one plain line. The code is 2 for bad flags, and 1 for anything else. */
export class Failure extends Error {
  readonly code: number;

  constructor(message: string, code = 1) {
    super(message);
    this.code = code;
  }
}

/** For `parseArgs`, whose messages go on for several sentences. */
export function flagsOf<T>(parse: () => T, command: string): T {
  try {
    return parse();
  } catch (error) {
    throw new Failure(`${(error as Error).message.split(/\.\s/)[0]}. Try ${command} --help.`, 2);
  }
}
