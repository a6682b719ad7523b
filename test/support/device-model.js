// A GPU as a page sees it through `navigator.gpu`: it draws nothing, but takes time, stalls, reports late and can be
// lost. It knows nothing of the renderer's passes, its cost units or its frame loop.

/** Ordinary GPUs. The last three make a loop that takes time to be proportional to pixels shrink to nothing. */
export const NAMED_DEVICES = {
  '4 ms a sample and prompt reports': { sampleMs: 4, hertz: 60 },
  '2 ms a sample and reports 15 ms late': { sampleMs: 2, delay: 15, hertz: 60 },
  '2 ms a sample and reports 9 ms late at 120 Hz': { sampleMs: 2, delay: 9, hertz: 120 },
  '14 ms a sample and 1.2 ms a pass at 120 Hz': { sampleMs: 14, passMs: 1.2, hertz: 120 },
};

/** A device from ranges that are wider than real ones are reported to span. */
export function randomDevice({ between, logarithmic, pick }) {
  const delay = pick([between(0, 25), between(0, 25), between(25, 120)]);
  const sampleMs = logarithmic(0.5, 2000);
  return {
    sampleMs,
    passMs: pick([0, between(0, 0.3), between(0, 2)]),
    presentMs: pick([0, between(0, 3), Math.min(sampleMs / 10, between(0, 40))]),
    lanes: Math.round(logarithmic(500, 30_000)),
    noise: between(0, 0.15),
    delay,
    jitter: delay * pick([0.1, 0.3, between(0, 1)]),
    poll: pick([0, 0, 0, 100, between(10, 100)]),
    stallMs: pick([0, between(30, 400)]),
    hertz: pick([60, 120, 144]),
    seed: Math.floor(between(1, 2 ** 31 - 1)),
  };
}

/**
 * Needs `installClock` first, and likewise uses nothing outside itself.
 *
 * - A pass takes `passMs`, plus the time of its invocations or of `lanes` of them, whichever are more. An invocation's
 *   time goes by its shader's length, times a random factor, and is less in the top rows. `msPerWork` is the scale.
 * - A shader that can loop over every pair of light and body is slower by the factor `heaviness`.
 * - A submit's time varies by the share `noise`, and the browser takes `presentMs` to composite each picture.
 * - Every 2 to 6 s, the GPU or its reports stall for up to `stallMs`.
 * - Real work is reported between `delay − jitter` and `delay` late, and then at the next `poll`.
 * - A submit that takes over `watchdogMs` loses the device. Two losses in two minutes block the adapter for two more.
 */
export function installDevice(settings) {
  const { passMs = 0, presentMs = 0, lanes = 0, noise = 0, delay = 0, jitter = 0, poll = 0, stallMs = 0 } = settings;
  const { seed = 1, heaviness = 1, watchdogMs = Number.POSITIVE_INFINITY } = settings;
  const { clock } = globalThis;
  const stream = (start) => {
    let state = start;
    return () => {
      state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9;
      return (Math.imul(state ^ (state >>> 13), 0x297a2d39) >>> 0) / 2 ** 32;
    };
  };
  const [random, stallRandom] = [stream(seed), stream(~seed)];
  /** Lengths are rounded to a power of two, so that a seed stays the same device when a shader is edited a little. */
  const weightOf = ({ length }) => {
    const octave = Math.round(Math.log2(length));
    return 2 ** (octave - 10) * 3 ** (stream(seed + 7919 * octave)() - 0.5);
  };
  const [pollPhase, tilt] = [poll * random(), 0.7 * random()];
  const model = {
    msPerWork: settings.msPerWork ?? 0,
    compileMs: 0,
    /** The source of each pipeline that was asked for. */
    compiled: [],
    /** `work` is before the scale, the passes' own time and the lanes. */
    submits: [],
    /** When each was finished, the work since the one before, and whatever `note` then held. */
    pictures: [],
    note: {},
    /** When each began, and how long it took. */
    stalls: [],
    /** When each happened. */
    losses: [],
    busyUntil: 0,
  };
  let [presenting, pictureWork, reportedUntil, unreported, rows] = [false, 0, 0, false, 1];
  let nextStall = stallMs ? 6000 * stallRandom() : Number.POSITIVE_INFINITY;

  const stallIfDue = () => {
    if (model.busyUntil < nextStall) return;
    const stall = { time: model.busyUntil, ms: stallMs * (0.5 + stallRandom() / 2) };
    if (stallRandom() < 0.5) model.busyUntil += stall.ms;
    else reportedUntil = Math.max(reportedUntil, stall.time + stall.ms);
    model.stalls.push(stall);
    nextStall = stall.time + 2000 + 4000 * stallRandom();
  };
  const report = () => {
    const late = unreported || reportedUntil > clock.now() ? delay - jitter * random() : 0;
    const ready = Math.max(Math.max(model.busyUntil, clock.now()) + late, reportedUntil);
    reportedUntil = poll
      ? Math.max(Math.ceil((ready - pollPhase) / poll - 1e-9) * poll + pollPhase, reportedUntil)
      : ready;
    unreported = false;
    return new Promise((resolve) => clock.at(reportedUntil, () => resolve()));
  };

  const nothing = () => {};
  /** Any other method is accepted, and does nothing. */
  const lenient = (methods) =>
    new Proxy(methods, { get: (target, name) => (name in target || name === 'then' ? target[name] : nothing) });
  const pipelineOf = ({ module, constants, entryPoint, targets }) => {
    model.compiled.push(module.code + JSON.stringify([constants, entryPoint, targets]));
    const loopsOverPairs = /\bpairs\[/.test(module.code);
    return { weight: weightOf(module.code) * (loopsOverPairs ? heaviness : 1), getBindGroupLayout: nothing };
  };
  const compiled = (pipeline) =>
    new Promise((resolve) => clock.at(clock.now() + model.compileMs, () => resolve(pipeline)));
  const texture = ({ size, format }) => {
    const [width, height = 1] = Array.isArray(size) ? size : [size.width, size.height];
    return { width, height, format, destroy: nothing, createView: () => ({ width, height }) };
  };
  class Buffer {
    constructor({ label, size, usage }) {
      Object.assign(this, { label, size, usage, unmap: nothing, destroy: nothing, mapAsync: report });
    }
    getMappedRange() {
      return new ArrayBuffer(this.size);
    }
  }

  const createCommandEncoder = () => {
    const passes = [];
    const begin = (view) => {
      const calls = [];
      let [weight, scissor, viewport] = [0, [0, 0, view?.width, view?.height], [0, 0, view?.width, view?.height]];
      passes.push(calls);
      // A draw covers its rectangle once, whatever its instances, and an indirect one does little.
      const draw = () => {
        const [width, height] = [2, 3].map((side) => Math.min(scissor[side], viewport[side]));
        const down = Math.min((scissor[1] + height / 2) / rows, 1);
        calls.push({ weight, count: width * height * (1 + tilt * (2 * down - 1)) });
      };
      const indirect = () => calls.push({ weight, count: 0 });
      return lenient({
        setPipeline: (pipeline) => ({ weight } = pipeline),
        setScissorRect: (...rectangle) => (scissor = rectangle),
        setViewport: (...rectangle) => (viewport = rectangle),
        dispatchWorkgroups: (x, y = 1, z = 1) => calls.push({ weight, count: 64 * x * y * z }),
        ...{ draw, drawIndexed: draw },
        // The model runs no shader, so an indirect dispatch is taken to be as large as the dispatch before it.
        dispatchWorkgroupsIndirect: () => calls.push({ weight, count: calls.at(-1)?.count ?? 0 }),
        ...{ drawIndirect: indirect, drawIndexedIndirect: indirect },
      });
    };
    return lenient({
      beginRenderPass: ({ colorAttachments, depthStencilAttachment }) =>
        begin(([...colorAttachments].find(Boolean) ?? depthStencilAttachment).view),
      beginComputePass: () => begin(),
      finish: () => passes,
    });
  };

  /** Returns how long the passes take. */
  function run(passes) {
    const sum = (of) => passes.flat().reduce((total, call) => total + call.weight * of(call.count), 0);
    const work = sum((count) => count);
    const steadyMs = passMs * passes.length + model.msPerWork * sum((count) => Math.max(count, lanes));
    const ms = steadyMs * (1 + noise * (2 * random() - 1));
    model.busyUntil = Math.max(model.busyUntil, clock.now());
    stallIfDue();
    model.busyUntil += ms;
    model.submits.push({ end: model.busyUntil, ms, work });
    unreported ||= passes.length > 0;
    pictureWork += work;
    if (presenting) {
      model.busyUntil += presentMs;
      model.pictures.push({ time: model.busyUntil, work: pictureWork, ...model.note });
      [presenting, pictureWork] = [false, 0];
    }
    return ms;
  }

  const features = new Set();
  const info = { vendor: 'modelled', architecture: 'gpu', isFallbackAdapter: false };
  function createDevice() {
    let [alive, announce] = [true, nothing];
    const lose = (time = clock.now()) => {
      if (!alive) return;
      [alive, model.busyUntil] = [false, time];
      model.losses.push(time);
      clock.at(time, () => announce({ reason: 'unknown', message: 'the driver was reset' }));
    };
    model.lose = lose;
    const submit = (buffers) => {
      const ms = alive ? run(buffers.flat()) : 0;
      if (ms > watchdogMs) lose(model.busyUntil - ms + watchdogMs);
    };
    return lenient({
      queue: lenient({ submit, onSubmittedWorkDone: report }),
      features,
      adapterInfo: info,
      limits: { maxTextureDimension2D: 8192, maxStorageBufferBindingSize: 2 ** 27, maxBufferSize: 2 ** 28 },
      lost: new Promise((resolve) => (announce = resolve)),
      createCommandEncoder,
      createBuffer: (descriptor) => new Buffer(descriptor),
      createTexture: texture,
      createShaderModule: ({ code }) => ({ code, getCompilationInfo: async () => ({ messages: [] }) }),
      createRenderPipeline: ({ fragment }) => pipelineOf(fragment),
      createComputePipeline: ({ compute }) => pipelineOf(compute),
      createRenderPipelineAsync: ({ fragment }) => compiled(pipelineOf(fragment)),
      createComputePipelineAsync: ({ compute }) => compiled(pipelineOf(compute)),
      createSampler: () => ({}),
      createBindGroup: () => ({}),
      popErrorScope: async () => null,
    });
  }
  const isBlocked = () => {
    const [before, last] = model.losses.slice(-2);
    return last - before < 120_000 && clock.now() - last < 120_000;
  };
  const gpu = {
    requestAdapter: async () => (isBlocked() ? null : { features, info, requestDevice: async () => createDevice() }),
    getPreferredCanvasFormat: () => 'bgra8unorm',
  };
  model.contextFor = (canvas) => ({
    configure: () => (rows = canvas.clientHeight || 1),
    getCurrentTexture() {
      presenting = true;
      return texture({ size: [canvas.width, canvas.height] });
    },
  });

  if (globalThis.HTMLCanvasElement) {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (type, ...options) {
      return type === 'webgpu' ? model.contextFor(this) : getContext.call(this, type, ...options);
    };
  } else {
    const flags = new Proxy({}, { get: () => 0 });
    Object.assign(globalThis, {
      GPUBufferUsage: flags,
      GPUTextureUsage: flags,
      GPUMapMode: flags,
      GPUShaderStage: flags,
    });
    globalThis.navigator ??= {};
  }
  Object.defineProperty(globalThis.navigator, 'gpu', { value: gpu, configurable: true });
  Object.assign(globalThis, { GPUBuffer: Buffer, model });
  return model;
}
