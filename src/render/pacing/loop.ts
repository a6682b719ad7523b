// The frame loop. A change gets a preview in the next frame, as good as that frame's time pays for. A
// pause gets it refined. Then nothing runs. It knows neither WebGPU nor the browser, only its `Stage`.

import { Backlog, type Speed } from './backlog.ts';
import { type Budget, Job, type Steps } from './job.ts';
import { type Costs, costOf, fullQuality, Governor, type Quality } from './quality.ts';
import { Refresh } from './refresh.ts';

/** The share of a frame that a preview may take. The rest is for the browser, and for error. */
const LOAD = 0.75;
/** In frames: how far ahead refinement fills the queue, and by when a preview must be done. */
const REFINING_DEPTH = 1.25;
const PREVIEW_DEADLINE = 1.9;
/** A preview that is longer, though as small as can be, goes in pieces. */
const LONGEST_PIECE_MS = 80;
/** A smaller preview stays up this long, so that the pauses within a drag do not make it flicker. */
const REST_MS = 70;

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
  now(): number;
  /** Calls back once, with the time of the display's next frame. */
  requestFrame(callback: (frameTime: number) => void): void;
  /** The newest scene. Undefined if it cannot be drawn yet: `changed` is then called again when it can. */
  subject(): Subject | undefined;
  /** Calls back once the GPU reports that all submitted work is done, with its time if that was measured. */
  whenDone(callback: (ms?: number) => void): void;
  /** Frames that are shorter than this are no use to the device. */
  shortestFrame: number;
}

export class FrameLoop {
  #stage: Stage;
  #backlog: Backlog;
  #governor = new Governor();
  #refresh = new Refresh();
  #requested = false;
  #changed = false;
  #refines = true;
  #changedAt = 0;
  #tickedAt = 0;
  /** `pass` is the cost of one sample of its whole picture. */
  #work: { job: Job; pass: number } | undefined;
  #preview: { subject: Subject; quality: Quality; picture: Picture } | undefined;
  #refining = false;

  constructor(stage: Stage, speed: Speed) {
    this.#stage = stage;
    this.#backlog = new Backlog(speed);
  }

  changed(): void {
    this.#changed = true;
    this.#changedAt = this.#stage.now();
    this.#request();
  }

  /** While something else needs the device, changes get their preview and no more. */
  allowRefining(allowed: boolean): void {
    this.#refines = allowed;
    this.#request();
  }

  get #period(): number {
    return Math.max(this.#refresh.period, this.#stage.shortestFrame);
  }

  get #previewing(): boolean {
    return this.#work !== undefined && !this.#refining;
  }

  get #busy(): boolean {
    return this.#changed || this.#previewing || (this.#refines && (this.#preview ?? this.#work) !== undefined);
  }

  #request(): void {
    if (this.#requested || !this.#busy) return;
    this.#requested = true;
    this.#stage.requestFrame((frameTime) => {
      this.#requested = false;
      this.#refresh.note(frameTime);
      this.#tick();
    });
  }

  #tick(): void {
    const now = this.#stage.now();
    this.#tickedAt = now;
    const queued = this.#backlog.review(now);
    // Whatever the predictions say, the queue is bounded.
    if (this.#backlog.inFlight < 2 + Math.round(this.#backlog.speed.latency / this.#refresh.period)) {
      // A change does not interrupt a preview, or a long drag would show none.
      if (this.#changed && !this.#previewing) this.#beginPreview(now, queued);
      if (this.#previewing) {
        if (queued < PREVIEW_DEADLINE * this.#period) this.#submit(now, LONGEST_PIECE_MS);
      } else if (!this.#changed && this.#refines) this.#refine(now, queued);
    }
    this.#request();
  }

  #beginPreview(now: number, queued: number): void {
    [this.#work, this.#preview, this.#refining] = [undefined, undefined, false];
    const subject = this.#stage.subject();
    this.#changed = subject !== undefined;
    if (!subject) return;
    const backlog = this.#backlog;
    const quality = this.#governor.choose(now, subject.costs, (LOAD * this.#period) / backlog.speed.msPerUnit);
    const pass = costOf(subject.costs, quality);
    // It would be stale by the time that it was shown. The next frame's will not be.
    if (queued > 0 && queued + pass * backlog.msPerUnit > PREVIEW_DEADLINE * this.#period) return;
    backlog.msPerUnit = Math.max(backlog.msPerUnit, backlog.speed.msPerUnit);
    const picture = subject.begin(quality);
    this.#changed = false;
    this.#preview = { subject, quality, picture };
    this.#work = { job: new Job((budget) => picture.show(budget, quality.samples, 0)), pass };
  }

  #refine(now: number, queued: number): void {
    const rested = now - this.#changedAt >= REST_MS;
    if (this.#preview) {
      const { subject, quality, picture } = this.#preview;
      const full = fullQuality(subject.costs);
      const goesOn = quality.shrink === 1 && quality.order === full.order && !quality.sampledLights;
      if (!goesOn && !rested) return;
      const script = (budget: Budget): Steps =>
        goesOn ? refine(budget, subject.costs, picture, quality.samples) : redraw(budget, subject, quality);
      this.#work = { job: new Job(script), pass: costOf(subject.costs, { ...full, samples: 1 }) };
      [this.#preview, this.#refining] = [undefined, true];
    }
    // Where reports are slow, only a deeper queue can show that the device is faster than was thought.
    const room = REFINING_DEPTH * this.#period + (rested ? 0.5 * this.#backlog.speed.latency : 0) - queued;
    if (room > 0.25 * this.#period) this.#submit(now, room);
  }

  #submit(now: number, ms: number): void {
    if (!this.#work) return;
    const { job, pass } = this.#work;
    const units = job.advance(ms / this.#backlog.msPerUnit);
    if (job.done) this.#work = undefined;
    const report = this.#backlog.add(now, units, units / pass);
    this.#stage.whenDone((measured) => {
      const time = this.#stage.now();
      report(time, measured);
      // A hidden tab gets no frames, and a busy one few, so refinement goes on without them. Polled
      // reports come in bursts, though, and the first of a burst says nothing of the rest.
      const prompt = this.#backlog.speed.latency < this.#period;
      if (prompt && this.#refining && !this.#changed && time - this.#tickedAt > 1.1 * this.#refresh.period)
        this.#tick();
    });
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

/** Starts again at full size, by way of a size between if the preview was very small, and sampledLights if it was. */
function* redraw(budget: Budget, subject: Subject, previewed: Quality): Steps {
  const full = fullQuality(subject.costs);
  const { shrink, sampledLights } = previewed;
  const between = sampledLights ? { ...full, sampledLights, order: previewed.order } : full;
  if (shrink >= 5) yield* subject.begin({ ...between, shrink: Math.sqrt(shrink) }).show(budget, 1, 0);
  if (sampledLights && shrink > 1) yield* subject.begin(between).show(budget, 1, 0);
  yield* refine(budget, subject.costs, subject.begin(full), 0);
}
