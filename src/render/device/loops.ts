// GPU compilers move a loop's test to its end, as a matter of course. SwiftShader does not, and runs the
// body once more, masked, before it notices that the test has failed. Most of our loops run once or twice,
// so that costs it half as much again. For it alone, the step is done here, and the shaders stay plain.

import { closingBrace } from './syntax.ts';

/** The same program, on the same lines, with each `for` that has a test turned into a guarded loop. */
export function withTestsAtTheEnd(code: string): string {
  const found = /\bfor \(([^;\n]*); ([^;\n]+); ([^;{\n]*)\) \{/.exec(code);
  if (!found) return code;
  const [header, start, test, step] = found;
  const open = found.index + header.length;
  const close = closingBrace(code, open - 1);
  const body = withTestsAtTheEnd(code.slice(open, close));
  const loop = `{ ${start}; if ${test} { loop { {${body}} continuing { ${step}; break if !(${test}); } } } }`;
  return code.slice(0, found.index) + loop + withTestsAtTheEnd(code.slice(close + 1));
}
