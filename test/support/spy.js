/** Runs in the page before its script. `window.gpu` then counts calls, and the memory that is live. */
export function spyOnGpu() {
  const gpu = { counts: {}, live: new Map(), largestBuffer: 0 };
  window.gpu = gpu;
  const spy = (owner, name, note = () => {}) => {
    const original = owner.prototype[name];
    gpu.counts[name] = 0;
    owner.prototype[name] = function (...values) {
      const result = original.apply(this, values);
      gpu.counts[name]++;
      note(result, this);
      return result;
    };
  };
  // Ahead of the page's own `then`, so the device is known by the time that the count is read.
  spy(GPUAdapter, 'requestDevice', (request) => {
    gpu.counts.requestDevice--;
    request.then((device) => {
      gpu.device = device;
      gpu.counts.requestDevice++;
    });
  });
  spy(GPUDevice, 'createBuffer', (buffer) => {
    gpu.live.set(buffer, buffer.size);
    gpu.largestBuffer = Math.max(gpu.largestBuffer, buffer.size);
  });
  spy(GPUDevice, 'createTexture', (texture) =>
    gpu.live.set(texture, (texture.format === 'rgba16float' ? 8 : 4) * texture.width * texture.height),
  );
  for (const owner of [GPUBuffer, GPUTexture]) spy(owner, 'destroy', (_, resource) => gpu.live.delete(resource));
  for (const name of ['createShaderModule', 'createRenderPipelineAsync', 'createComputePipelineAsync'])
    spy(GPUDevice, name);
  spy(GPUQueue, 'submit');
}
