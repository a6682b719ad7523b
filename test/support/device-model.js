// A GPU as a page sees it through `navigator.gpu`: it draws nothing, but takes time and reports late. It knows
// nothing of the renderer's cost units or its frame loop.

/** Ordinary GPUs. The last three make a loop that takes time to be proportional to pixels shrink to nothing. */
export const NAMED_DEVICES = {
  '4 ms a sample and prompt reports': { sampleMs: 4, timestamps: 'rounded', hertz: 60 },
  '2 ms a sample and reports 15 ms late': { sampleMs: 2, delay: 15, hertz: 60 },
  '2 ms a sample and reports 9 ms late at 120 Hz': { sampleMs: 2, delay: 9, hertz: 120 },
  '14 ms a sample and 1.2 ms a pass at 120 Hz': { sampleMs: 14, passMs: 1.2, timestamps: 'rounded', hertz: 120 },
};

/** A device from the ranges that real ones are reported to span. */
export function randomDevice({ between, logarithmic, pick }) {
  const polled = pick([false, false, true]);
  const delay = polled ? 0 : between(0, 25);
  return {
    sampleMs: logarithmic(0.5, 500),
    passMs: pick([0, between(0, 0.3), between(0, 2)]),
    lanes: Math.round(between(2000, 30_000)),
    delay,
    jitter: delay * pick([0.1, 0.3, between(0, 1)]),
    poll: polled ? 100 : 0,
    timestamps: pick(['absent', 'rounded', 'zero', 'out of order', 'wrong scale']),
    hertz: pick([60, 120, 144]),
    seed: Math.floor(between(1, 2 ** 31 - 1)),
  };
}

/**
 * Needs `installClock` first, and likewise uses nothing outside itself.
 *
 * A pass takes `passMs`, plus the time of its pixels or of `lanes` pixels, whichever are more. A pixel's time
 * is its shader's weight, times a random factor, and is less in the top rows. `msPerWork` is the scale.
 * Real work is reported between `delay − jitter` and `delay` late, or at the next `poll`.
 */
export function installDevice(settings) {
  const { passMs = 0, lanes = 0, delay = 0, jitter = 0, poll = 0, timestamps = 'absent', seed = 1 } = settings;
  const { clock } = globalThis;
  const next = (state) => (state * 48_271) % (2 ** 31 - 1);
  let state = seed;
  const random = () => {
    state = next(state);
    return state / 2 ** 31;
  };
  /** By label, and roughly as the shaders' lengths. Any other pass is a filter, of weight 4. */
  const weights = { trace: 64, bounce: 64, glints: 64, splat: 8, glare: 8, stretch: 1 };
  /** The factor depends on the seed and the label alone, so a seed stays the same device when shaders change. */
  const weightOf = (label) => {
    const hash = [...label].reduce((sum, letter) => next(next(sum) ^ letter.charCodeAt(0)), seed);
    return (weights[label] ?? 4) * 3 ** (hash / 2 ** 31 - 0.5);
  };
  const [pollPhase, tilt] = [poll * random(), 0.7 * random()];
  const model = {
    msPerWork: settings.msPerWork ?? 0,
    compileMs: 0,
    /** The source of each pipeline that was asked for. */
    compiled: [],
    /** `work` is before the scale, the passes' own time and the lanes. */
    submits: [],
    /** When each was finished, the width of its costliest pass, and the last `tag` that was uploaded for it. */
    pictures: [],
    /** Numbers to look for in small uploads. */
    tags: new Set(),
    busyUntil: 0,
  };
  let [tag, presenting, costliest, reportedUntil, unreported, aspect] = [undefined, false, undefined, 0, false, 1];

  const report = () => {
    const done = Math.max(model.busyUntil, clock.now());
    const late = unreported || reportedUntil > clock.now() ? delay - jitter * random() : 0;
    const time = poll ? Math.ceil((done - pollPhase) / poll) * poll + pollPhase : done + late;
    [reportedUntil, unreported] = [Math.max(reportedUntil, time), false];
    return new Promise((resolve) => clock.at(reportedUntil, () => resolve()));
  };

  const nothing = () => {};
  const pipelineOf = (label, { module, constants }) => {
    model.compiled.push(module.code + JSON.stringify(constants));
    const pipeline = { weight: weightOf(label), getBindGroupLayout: nothing };
    return new Promise((resolve) => clock.at(clock.now() + model.compileMs, () => resolve(pipeline)));
  };
  const texture = ({ size: [width, height], format }) => ({
    width,
    height,
    format,
    destroy: nothing,
    createView: () => ({ width, height }),
  });
  /** What a timestamp query would give. */
  const stampsFor = (count) =>
    BigInt64Array.from({ length: count }, (_, index) => {
      const ns = { rounded: 1e5 * index, zero: 0, 'out of order': 1e9 * random(), 'wrong scale': 1e8 * index };
      return BigInt(Math.round(ns[timestamps]));
    });
  class Buffer {
    constructor({ label, size }) {
      Object.assign(this, { label, size, unmap: nothing, destroy: nothing, mapAsync: report });
    }
    getMappedRange() {
      return this.bytes ?? new ArrayBuffer(this.size);
    }
  }

  const createCommandEncoder = () => {
    const passes = [];
    const begin = (view) => {
      const pass = { weight: 0, pixels: 0, density: 1, right: 0 };
      let [x, y, width, height] = [0, 0, view?.width, view?.height];
      passes.push(pass);
      return {
        setPipeline: ({ weight }) => Object.assign(pass, { weight }),
        setScissorRect: (...rectangle) => ([x, y, width, height] = rectangle),
        draw() {
          const down = Math.min((y + height / 2) / ((x + width) / aspect), 1);
          Object.assign(pass, { pixels: width * height, right: x + width, density: 1 + tilt * (2 * down - 1) });
        },
        dispatchWorkgroups: (groups) => Object.assign(pass, { pixels: 64 * groups }),
        drawIndirect: nothing,
        setBindGroup: nothing,
        setViewport: nothing,
        end: nothing,
      };
    };
    return {
      beginRenderPass: ({ colorAttachments }) => begin(colorAttachments[0].view),
      beginComputePass: () => begin(),
      resolveQuerySet(_set, _first, count, buffer) {
        buffer.bytes = stampsFor(count).buffer;
      },
      copyBufferToBuffer: (from, _start, to) => Object.assign(to, { bytes: from.bytes }),
      clearBuffer: nothing,
      copyTextureToTexture: nothing,
      copyTextureToBuffer: nothing,
      finish: () => passes,
    };
  };

  const queue = {
    submit(buffers) {
      const passes = buffers.flat();
      const sum = (of) => passes.reduce((total, pass) => total + of(pass), 0);
      const work = sum(({ weight, pixels, density }) => weight * pixels * density);
      const ms = sum(
        ({ weight, pixels, density }) => passMs + model.msPerWork * weight * Math.max(pixels * density, lanes),
      );
      model.busyUntil = Math.max(model.busyUntil, clock.now()) + ms;
      model.submits.push({ end: model.busyUntil, ms, work });
      unreported ||= passes.length > 0;
      for (const pass of passes) if (pass.right && pass.weight >= (costliest?.weight ?? 0)) costliest = pass;
      if (!presenting) return;
      model.pictures.push({ time: model.busyUntil, width: costliest?.right, tag });
      [presenting, costliest] = [false, undefined];
    },
    writeBuffer(_buffer, _offset, data) {
      if (data.byteLength > 256) return;
      const floats = new Float32Array(data.buffer ?? data, data.byteOffset ?? 0, data.byteLength >> 2);
      tag = floats.find((value) => model.tags.has(value)) ?? tag;
    },
    writeTexture: nothing,
    onSubmittedWorkDone: report,
  };

  const features = new Set(timestamps === 'absent' ? [] : ['timestamp-query']);
  const info = { vendor: 'modelled', architecture: 'gpu', isFallbackAdapter: settings.software ?? false };
  const device = {
    queue,
    features,
    adapterInfo: info,
    limits: { maxTextureDimension2D: 8192, maxStorageBufferBindingSize: 2 ** 27, maxBufferSize: 2 ** 28 },
    lost: new Promise(nothing),
    createCommandEncoder,
    createBuffer: (descriptor) => new Buffer(descriptor),
    createTexture: texture,
    createShaderModule: ({ code }) => ({ code, getCompilationInfo: async () => ({ messages: [] }) }),
    createRenderPipelineAsync: ({ label, fragment }) => pipelineOf(label, fragment),
    createComputePipelineAsync: ({ label, compute }) => pipelineOf(label, compute),
    createSampler: () => ({}),
    createBindGroup: () => ({}),
    createQuerySet: () => ({}),
    pushErrorScope: nothing,
    popErrorScope: async () => null,
    addEventListener: nothing,
  };
  const gpu = {
    requestAdapter: async () => ({ features, info, requestDevice: async () => device }),
    getPreferredCanvasFormat: () => 'bgra8unorm',
  };
  model.contextFor = (canvas) => ({
    configure: () => (aspect = canvas.clientWidth / canvas.clientHeight),
    getCurrentTexture() {
      presenting = true;
      return texture({ size: [canvas.width, canvas.height] });
    },
  });

  if (globalThis.HTMLCanvasElement) {
    HTMLCanvasElement.prototype.getContext = function () {
      return model.contextFor(this);
    };
  } else {
    const flags = new Proxy({}, { get: () => 0 });
    Object.assign(globalThis, { GPUBufferUsage: flags, GPUTextureUsage: flags, GPUMapMode: flags });
    globalThis.navigator ??= {};
  }
  Object.defineProperty(globalThis.navigator, 'gpu', { value: gpu, configurable: true });
  Object.assign(globalThis, { GPUBuffer: Buffer, model });
  return model;
}
