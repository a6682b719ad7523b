// Loop inversion, for SwiftShader alone. GPU compilers move a loop's test to its end as a matter of course.
// SwiftShader does not, and runs the body once more, masked, before it notices that the test has failed. Most of
// our loops run once or twice, so that costs it half as much again. Doing it here lets the shaders stay plain.

function closingBrace(code: string, open: number): number {
  for (let at = open, depth = 0; at < code.length; at++) {
    depth += Number(code[at] === '{') - Number(code[at] === '}');
    if (depth === 0) return at;
  }
  return code.length;
}

/** The same program, on the same lines, with each `for` and `while` turned into a guarded loop. */
export function withTestsAtTheEnd(code: string): string {
  const found = /\b(?:for \(([^;\n]*); ([^;\n]+); ?([^;{\n]*)\)|while ([^{\n]+)) \{/.exec(code);
  if (!found) return code;
  const [header, start = '', forTest, step = '', whileTest] = found;
  const test = forTest ?? whileTest;
  const open = found.index + header.length;
  const close = closingBrace(code, open - 1);
  const body = withTestsAtTheEnd(code.slice(open, close));
  const loop = `{ ${start}; if ${test} { loop { {${body}} continuing { ${step}; break if !(${test}); } } } }`;
  return code.slice(0, found.index) + loop + withTestsAtTheEnd(code.slice(close + 1));
}
