// The frame loop. A change gets a preview in the next frame for which the GPU has room. A pause gets it
// refined. Then nothing runs.

import { clamp } from '../../optics/vector.ts';
import { Backlog } from './backlog.ts';
import { Governor } from './governor.ts';
import { type Budget, Job, type Steps } from './job.ts';
import { type Costs, costOf, fullQuality, type Quality } from './quality.ts';
import { Refresh } from './refresh.ts';

/** No piece of work is meant to take longer, so one that is misjudged still ends soon. */
const PREVIEW_PIECE_MS = 40;
const REFINING_PIECE_MS = 18;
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

export class FrameLoop {
  #stage: Stage;
  #queue: GPUQueue;
  #backlog: Backlog;
  #governor: Governor;
  #refresh = new Refresh();
  #requested = false;
  #changed = false;
  #refines = true;
  #changedAt = 0;
  #paused = false;
  #previews = 0;
  #tickedAt = 0;
  #refiningPace: number;
  #preview: { subject: Subject; quality: Quality; picture: Picture; cost: number } | undefined;
  #phase: 'preview' | 'rest' | 'refine' | 'idle' = 'idle';
  #job: Job | undefined;

  constructor(stage: Stage, { device, software, pace }: { device: GPUDevice; software: boolean; pace: number }) {
    [this.#stage, this.#queue, this.#refiningPace] = [stage, device.queue, pace];
    [this.#backlog, this.#governor] = [new Backlog(pace), new Governor(software)];
  }

  /** Milliseconds for each unit of a full-size picture. */
  get refiningPace(): number {
    return this.#refiningPace;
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
    this.#paused ||= performance.now() - this.#changedAt > PAUSE_MS;
    [this.#changed, this.#changedAt] = [true, performance.now()];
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
      this.#tickedAt = performance.now();
      this.#tick();
      this.#request();
    });
  }

  /** Work is added only if the GPU would otherwise run dry before the next frame, so input never waits long. */
  #tick(): void {
    const hasRoom = (): boolean => this.#backlog.review() < this.#refresh.period;
    if (!hasRoom()) return;
    // A change does not interrupt a preview, or a long drag would show none.
    if (this.#changed && this.#phase !== 'preview') this.#beginPreview();
    else if (this.#phase === 'rest' && this.#refines) this.#beginRefining();
    // Cutting a preview would only multiply its fixed costs.
    if (this.#phase === 'preview') this.#submit(PREVIEW_PIECE_MS + this.#governor.fixedMs);
    else if (this.#phase === 'refine' && this.#refines) {
      // Each cut costs a pass, so where a sample is slow the pieces are longer than a frame.
      const sample = (this.#preview?.subject.costs.trace ?? 0) * this.#backlog.pace;
      do this.#submit(clamp(sample / 2, this.#refresh.period, REFINING_PIECE_MS));
      while (this.#phase === 'refine' && hasRoom());
    }
  }

  #beginPreview(): void {
    const [now, last, backlog, governor] = [performance.now(), this.#preview, this.#backlog, this.#governor];
    const follows = this.#phase === 'rest';
    const begins = this.#phase === 'idle' || this.#paused;
    [this.#changed, this.#paused, this.#phase] = [false, false, 'idle'];
    const subject = this.#stage.subject();
    if (!subject) return;
    if (begins) governor.start(now, Math.min(backlog.pace, this.#refiningPace));
    else if (last && follows && backlog.timed && this.#refines)
      governor.observe(now, { ms: last.cost * backlog.pace, cost: last.cost });
    // Extra samples leave room for the device to halve its speed.
    const quality = governor.choose(now, subject.costs, backlog.slowStart ? 0 : 0.45 * this.#refresh.period);
    const cost = costOf(subject.costs, quality);
    if (!follows || quality !== last?.quality) backlog.expect(governor.estimate(subject.costs, quality) / cost, cost);
    const picture = subject.begin(quality);
    [this.#preview, this.#phase] = [{ subject, quality, picture, cost }, 'preview'];
    this.#job = new Job((budget) => picture.show(budget, quality.samples, 0));
    // The report of a very short piece shows how late reports are.
    if (this.#previews++ === 0) this.#submit(0);
  }

  #beginRefining(): void {
    if (!this.#preview) return;
    const { subject, quality, picture } = this.#preview;
    const exact = quality.shrink === 1 && !quality.sampledLights;
    if (!exact && performance.now() - this.#changedAt < REST_MS) return;
    // A small preview's time is that of other passes and of fixed costs, so the last refinement is a better guide.
    this.#backlog.expect(
      exact ? this.#backlog.pace : Math.min(this.#refiningPace, 3 * this.#backlog.pace),
      subject.costs.trace,
    );
    this.#phase = 'refine';
    this.#job = new Job((budget) =>
      exact ? refine(budget, subject.costs, picture, quality.samples) : redraw(budget, subject, quality),
    );
    this.#submit(0);
  }

  #submit(ms: number): void {
    const job = this.#job as Job;
    this.#backlog
      .submit(job, ms, this.#queue)
      .then(() => {
        // A hidden tab gets no frames, and a busy one few, so refinement goes on without them.
        const starved = this.#backlog.inFlight === 0 && performance.now() - this.#tickedAt > 1.1 * this.#refresh.period;
        if (starved && this.#phase === 'refine' && !this.#changed && !this.#stage.closed) this.#tick();
      })
      .catch(this.#stage.fail);
    if (this.#phase === 'refine') this.#refiningPace = this.#backlog.pace;
    if (job.done && this.#phase === 'refine') this.#backlog.slowStart = false;
    if (job.done) this.#phase = this.#phase === 'preview' ? 'rest' : 'idle';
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

/** Starts again at full size. Cheaper pictures come first if the preview was very small, or sampled its lights. */
function* redraw(budget: Budget, subject: Subject, { shrink, sampledLights, order }: Quality): Steps {
  const full = fullQuality(subject.costs);
  const between = sampledLights ? { ...full, sampledLights, order } : full;
  if (shrink >= 5) yield* subject.begin({ ...between, shrink: Math.sqrt(shrink) }).show(budget, 1, 0);
  if (sampledLights && shrink > 1) yield* subject.begin(between).show(budget, 1, 0);
  yield* refine(budget, subject.costs, subject.begin(full), 0);
}
