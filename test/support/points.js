// `alhazen points` without a process of its own, for tests that run it many times.

import { Failure } from '../../src/command/failure.ts';
import { solvedText } from '../../src/command/points.ts';
import { readFlags } from '../../src/command/points-flags.ts';
import { Report } from '../../src/command/report.ts';

/** Gives what it writes, what it says, and the error that stops it. The text arrives `chunk` characters at a time. */
export async function points(text, flags, chunk = 65_536) {
  async function* chunks() {
    for (let start = 0; start < text.length; start += chunk) yield text.slice(start, start + chunk);
  }
  const result = { output: '', notes: '', error: undefined };
  const report = Object.assign(new Report(), { note: (note) => (result.notes += `${note}\n`) });
  try {
    for await (const part of solvedText(readFlags(flags), chunks(), report)) result.output += part;
    report.summarize();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    result.error = error.message;
  }
  return result;
}

/** The same, with each row's properties. Rows that were written before an error are there too. */
export async function solvedRows(text, flags, chunk) {
  const result = await points(text, [...flags, '--format', 'geojson'], chunk);
  const features = result.output && JSON.parse(result.output + (result.error ? ']}' : '')).features;
  return { ...result, features, rows: (features || []).map(({ properties }) => properties) };
}
