import { linkPass, SOURCES } from '../../src/render/device/shader.ts';
import { encodeInPage, floatsFrom } from './page.js';

/** Every function of shaders/optics, which imports nothing else. */
export const opticsWgsl = Object.entries(SOURCES)
  .flatMap(([file, source]) => (file.startsWith('optics/') ? source.replace(/^import [^;]*;/gm, '') : []))
  .join('\n');

/** The declarations of one shader file, and what they use. */
export const wgslOf = (name, features) => linkPass('library', features, SOURCES[`${name}.wesl`]).code;

export const benchShaders = Object.entries(
  import.meta.glob('../../bench/*.wesl', { query: '?raw', import: 'default', eager: true }),
).map(([path, source]) => linkPass(/(\w+)\.wesl/.exec(path)[1], [], source));

/**
 * Runs WGSL statements once for each row of numbers. They read the row with `number(i)` and
 * `vector(i)`, and end by returning a vec4f. Gives the four results of each row.
 */
export async function compute(page, library, body, rows) {
  const code = `${library}
    @group(0) @binding(0) var<storage> inputs: array<f32>;
    @group(0) @binding(1) var<storage, read_write> outputs: array<vec4f>;
    var<private> row: u32;
    fn number(i: u32) -> f32 { return inputs[row * ${rows[0].length}u + i]; }
    fn vector(i: u32) -> vec3f { return vec3f(number(i), number(i + 1u), number(i + 2u)); }
    fn evaluate() -> vec4f { ${body} }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      row = min(id.x, ${rows.length - 1}u);
      outputs[row] = evaluate();
    }`;
  await encodeInPage(page);
  const encoded = await page.evaluate(
    async ([source, base64, count]) => {
      window.device ??= await (await navigator.gpu?.requestAdapter())?.requestDevice();
      const { device } = window;
      if (!device) throw new Error('This browser has no WebGPU adapter, so the shaders cannot be tested.');
      const data = await (await fetch(`data:;base64,${base64}`)).arrayBuffer();
      const { STORAGE, COPY_DST, COPY_SRC, MAP_READ } = GPUBufferUsage;
      const inputs = device.createBuffer({ size: data.byteLength, usage: STORAGE | COPY_DST });
      const outputs = device.createBuffer({ size: 16 * count, usage: STORAGE | COPY_SRC });
      const staging = device.createBuffer({ size: 16 * count, usage: MAP_READ | COPY_DST });
      device.queue.writeBuffer(inputs, 0, data);
      const module = device.createShaderModule({ code: source });
      const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
      const entries = [inputs, outputs].map((buffer, binding) => ({ binding, resource: { buffer } }));
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(Math.ceil(count / 64));
      pass.end();
      encoder.copyBufferToBuffer(outputs, 0, staging, 0, 16 * count);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      return window.encode(staging.getMappedRange().slice(0));
    },
    [code, Buffer.from(new Float32Array(rows.flat()).buffer).toString('base64'), rows.length],
  );
  const results = floatsFrom(encoded);
  return rows.map((_, row) => [...results.subarray(4 * row, 4 * row + 4)]);
}

/** A secure page with nothing on it. */
export const blankPage = {
  url: 'http://127.0.0.1/blank',
  wait: false,
  before: (page) => page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '' })),
};
