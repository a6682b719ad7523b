// The frame loop. A change gets a preview in the next frame for which the GPU has room. A pause gets it
// refined. Then nothing runs.

import { Backlog } from './backlog.ts';
import { Governor } from './governor.ts';
import { type Budget, type Device, Job, type Steps } from './job.ts';
import { type Costs, costOf, fullQuality, type Quality } from './quality.ts';
import { Refresh } from './refresh.ts';

/** Most previews fit into one piece, and a piece that is misjudged twofold still ends within 100 ms. */
const PREVIEW_PIECE_MS = 40;
/** A preview takes extra samples within this share of a frame, which leaves the device room to halve its speed. */
const SPARE_SHARE = 0.45;
/** A smaller preview stays up this long, so that the pauses within a drag do not make it flicker. */
const REST_MS = 70;
/** A change after a longer pause begins another drag. */
const PAUSE_MS = 500;

export interface Picture {
  /** Adds samples until it has this many, and puts it on the canvas. `done` is the share of the refinement. */
  show(budget: Budget, samples: number, done: number): Steps;
}

/** A scene that is ready to be drawn. */
export interface Subject {
  costs: Costs;
  begin(quality: Quality): Picture;
}

export interface Stage {
  /** Calls back once, with the time of the display's next frame. */
  requestFrame(callback: (frameTime: number) => void): void;
  /** The newest scene. Undefined if it cannot be drawn yet: `changed` is then called again when it can. */
  subject(): Subject | undefined;
  fail(error: unknown): void;
  /** Nothing more may be drawn. */
  closed: boolean;
}

/** The times are in milliseconds. `previews` counts those begun, and `quality` is the last one's. */
export type Measurements = { quality?: Quality; polled: boolean } & Record<
  'previews' | 'previewMs' | 'fixedMs' | 'reportDelay' | 'displayPeriod',
  number
>;

type Preview = { subject: Subject; quality: Quality; picture: Picture; cost: number };

export class FrameLoop {
  #stage: Stage;
  #gpu: Device;
  #backlog: Backlog;
  #governor: Governor;
  #refresh = new Refresh();
  #phase: 'preview' | 'rest' | 'refine' | 'idle' = 'idle';
  #job: Job | undefined;
  #preview: Preview | undefined;
  #previews = 0;
  #requested = false;
  #refines = true;
  #changed = false;
  #changedAt = 0;

  constructor(stage: Stage, gpu: Device) {
    this.#stage = stage;
    this.#gpu = gpu;
    this.#backlog = new Backlog(gpu.pace);
    this.#governor = new Governor(gpu.software);
  }

  get measurements(): Measurements {
    return {
      previews: this.#previews,
      quality: this.#preview?.quality,
      previewMs: (this.#preview?.cost ?? 0) * this.#backlog.pace,
      fixedMs: this.#governor.fixedMs,
      reportDelay: this.#backlog.delay,
      polled: this.#backlog.polled,
      displayPeriod: this.#refresh.period,
    };
  }

  changed(): void {
    const now = performance.now();
    if (this.#phase === 'idle' || now - this.#changedAt > PAUSE_MS)
      this.#governor.start(now, Math.min(this.#backlog.pace, this.#gpu.pace));
    this.#changed = true;
    this.#changedAt = now;
    this.#request();
  }

  /** While something else needs the device, changes get their preview and no more. */
  allowRefining(allowed: boolean): void {
    this.#refines = allowed;
    this.#request();
  }

  #request(): void {
    const busy = this.#changed || this.#phase === 'preview' || (this.#refines && this.#phase !== 'idle');
    if (this.#requested || !busy) return;
    this.#requested = true;
    this.#stage.requestFrame((frameTime) => {
      this.#requested = false;
      this.#refresh.note(frameTime);
      this.#tick();
      this.#request();
    });
  }

  /** Work is added only if the GPU would otherwise run dry before the next frame, so input never waits long. */
  #tick(): void {
    const { period } = this.#refresh;
    if (this.#backlog.review() >= period) return;
    // A change does not interrupt a preview, or a long drag would show none.
    if (this.#changed && this.#phase !== 'preview') this.#beginPreview();
    else if (this.#phase === 'rest' && this.#refines && this.#preview) this.#beginRefining(this.#preview);
    // Cutting a preview into more pieces would only add to its fixed costs.
    if (this.#phase === 'preview') this.#submit(PREVIEW_PIECE_MS + this.#governor.fixedMs);
    while (this.#phase === 'refine' && this.#refines && this.#backlog.review() < period) this.#submit(period);
  }

  #beginPreview(): void {
    const now = performance.now();
    const last = this.#phase === 'rest' ? this.#preview : undefined;
    const { pace, slowStart } = this.#backlog;
    if (last && this.#refines) this.#governor.observe(now, last.cost * pace, last.cost);
    this.#changed = false;
    this.#phase = 'idle';
    const subject = this.#stage.subject();
    if (!subject) return;
    const quality = this.#governor.choose(now, subject.costs, slowStart ? 0 : SPARE_SHARE * this.#refresh.period);
    if (quality !== last?.quality) this.#expect(subject.costs, quality);
    const picture = subject.begin(quality);
    this.#preview = { subject, quality, picture, cost: costOf(subject.costs, quality) };
    this.#phase = 'preview';
    this.#job = new Job((budget) => picture.show(budget, quality.samples, 0));
    // The report of a very short piece shows how late reports are.
    if (this.#previews++ === 0) this.#submit(0);
  }

  #beginRefining({ subject, quality, picture }: Preview): void {
    const exact = quality.shrink === 1 && !quality.sampledPairs;
    if (!exact && performance.now() - this.#changedAt < REST_MS) return;
    this.#expect(subject.costs, { ...fullQuality(subject.costs), samples: 1 });
    this.#phase = 'refine';
    this.#job = new Job((budget) =>
      exact ? refine(budget, subject.costs, picture, quality.samples) : redraw(budget, subject, quality),
    );
  }

  #expect(costs: Costs, quality: Quality): void {
    const cost = costOf(costs, quality);
    this.#backlog.expect(this.#governor.estimate(costs, quality) / cost, cost);
  }

  #submit(ms: number): void {
    const job = this.#job as Job;
    this.#backlog
      .submit(job, ms, this.#gpu.device.queue)
      .then(() => this.#onReport())
      .catch(this.#stage.fail);
    if (this.#phase === 'refine') this.#gpu.pace = this.#backlog.pace;
    if (job.done && this.#phase === 'refine') this.#backlog.slowStart = false;
    if (job.done) this.#phase = this.#phase === 'preview' ? 'rest' : 'idle';
  }

  /** A hidden tab gets no frames, and a busy one few, so refinement goes on without them. */
  #onReport(): void {
    const starved = this.#phase === 'refine' && this.#backlog.unreported === 0;
    if (starved && !this.#changed && !this.#stage.closed) this.#tick();
  }
}

/** Shows the picture as its samples double, or as many more as one piece pays for. */
function* refine(budget: Budget, { trace, glints, samples: total }: Costs, picture: Picture, start: number): Steps {
  for (let samples = start; samples < total; ) {
    if (budget.left <= 0) yield;
    const affordable = 2 * Math.floor(budget.left / (trace + glints[glints.length - 1]) / 2);
    samples = Math.min(samples + Math.max(Math.min(samples + 1, 16), affordable), total);
    yield* picture.show(budget, samples, samples / total);
  }
}

/** Starts again at full size. Cheaper pictures come first if the preview was very small, or sampled its pairs. */
function* redraw(budget: Budget, subject: Subject, { shrink, sampledPairs, order }: Quality): Steps {
  const full = fullQuality(subject.costs);
  const between = sampledPairs ? { ...full, sampledPairs, order } : full;
  if (shrink >= 5) yield* subject.begin({ ...between, shrink: Math.sqrt(shrink) }).show(budget, 1, 0);
  if (sampledPairs && shrink > 1) yield* subject.begin(between).show(budget, 1, 0);
  yield* refine(budget, subject.costs, subject.begin(full), 0);
}
