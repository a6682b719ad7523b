// The frame loop. A change gets a preview in the next frame for which the GPU has room. A pause gets it
// refined. Then nothing runs.

import { clamp } from '../../optics/vector.ts';
import { Backlog, type Device } from './backlog.ts';
import { Governor, halfOf, type Timing } from './governor.ts';
import { Job } from './job.ts';
import type { Level, Subject } from './subject.ts';

const PIECE_MS = 20;
/** A preview is timed as one piece if it can be, since much of its time may come at its end, when it is composited. */
const PREVIEW = { partMs: 40, parts: 4 };
/** The next frame is taken to be as far off as the last one was, within these bounds. */
const FRAME_MS = [1000 / 60, 50] as const;
/** A preview stays up this long, so that the pauses within a drag do not make it flicker. */
const REST_MS = 80;

export interface Stage {
  /** Calls back once, at the display's next frame. */
  requestFrame(callback: () => void): void;
  /** The newest scene. Undefined if it cannot be drawn yet: `changed` is then called again when it can. */
  subject(): Subject | undefined;
  fail(error: unknown): void;
  /** Nothing more may be drawn. */
  closed: boolean;
}

/** `previews` counts those begun, and `level` is the last one's. It has a `timing` once a drag has held it. */
export type Measurements = { previews: number; level?: Level; timing?: Timing; reportDelay: number };

type Preview = { subject: Subject; index: number; level: Level; begun: number };

export class FrameLoop {
  /** Previews keep half the width, however slow that makes them. */
  keepsHalfWidth = false;
  /** The best pace that a refinement's first samples have kept by the clock. Unlike the backlog's, it is never too fast. */
  provenPace = Number.POSITIVE_INFINITY;
  #stage: Stage;
  #gpu: Device;
  #backlog: Backlog;
  #governor = new Governor();
  #phase: 'preview' | 'rest' | 'refine' | 'idle' = 'idle';
  #job: Job | undefined;
  #preview: Preview | undefined;
  #previews = 0;
  #requested = false;
  #refines = true;
  #changed = false;
  #changedAt = 0;
  #frameAt = 0;
  #frameMs = 0;
  #refinement = { job: undefined as Job | undefined, begun: 0, sampleCost: 0 };

  constructor(stage: Stage, gpu: Device) {
    [this.#stage, this.#gpu, this.#backlog] = [stage, gpu, new Backlog(gpu)];
  }

  get measurements(): Measurements {
    const { timing } = this.#governor;
    return { previews: this.#previews, level: this.#preview?.level, timing, reportDelay: this.#backlog.delay };
  }

  changed(): void {
    this.#changed = true;
    this.#changedAt = performance.now();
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
    this.#stage.requestFrame(() => {
      this.#requested = false;
      this.#onFrame(performance.now());
      this.#request();
    });
  }

  #onFrame(now: number): void {
    [this.#frameMs, this.#frameAt] = [clamp(now - this.#frameAt, ...FRAME_MS), now];
    // Work is begun only if the GPU would otherwise run dry before the next frame, so input never waits long.
    if (this.#backlog.ms >= this.#frameMs) return;
    // A change does not interrupt a preview, or a long drag would show none.
    if (this.#changed && this.#phase !== 'preview') this.#beginPreview(now);
    else if (this.#phase === 'rest' && this.#refines && now - this.#changedAt >= REST_MS)
      this.#beginRefining(this.#preview as Preview);
    this.#feed();
  }

  #beginPreview(now: number): void {
    const last = this.#phase === 'rest' ? this.#preview : undefined;
    // Until a whole preview has been reported, the pace is mostly what was expected.
    if (last && this.#backlog.reported >= last.level.cost && this.#refines) this.#observe(last, now);
    this.#changed = false;
    this.#phase = 'idle';
    const subject = this.#stage.subject();
    if (!subject) return;
    const { kind, levels } = subject;
    const allowed = this.keepsHalfWidth ? levels.slice(0, halfOf(levels) + 1) : levels;
    const { index, ms } = this.#governor.choose(kind, allowed, this.#gpu.pace);
    const level = levels[index];
    if (index !== last?.index || kind !== last.subject.kind) this.#backlog.expect(ms / level.cost);
    this.#preview = { subject, index, level, begun: now };
    this.#previews++;
    this.#phase = 'preview';
    this.#job = new Job((budget) => subject.preview(budget, level));
    // The report of a very short piece shows how late reports are.
    if (!last) this.#submit(0);
  }

  #observe({ level, begun }: Preview, now: number): void {
    this.#governor.observe(level.cost, (this.#job as Job).spent * this.#backlog.pace, now - begun);
    // A fast GPU ends a first sample before it can be timed well. Its pace is at most twice that of any preview.
    const { timing } = this.#governor;
    if (timing) this.#gpu.pace = Math.min(this.#gpu.pace, (2 * timing.ms) / timing.cost);
  }

  #beginRefining({ subject, level }: Preview): void {
    this.#backlog.expect(this.#gpu.pace, subject.sampleCost, level.width < 1);
    this.#phase = 'refine';
    this.#job = new Job((budget) => subject.refine(budget));
    this.#refinement = { job: this.#job, begun: performance.now(), sampleCost: subject.sampleCost };
  }

  #feed(): void {
    while (this.#phase === 'preview' && this.#backlog.ms < 2 * this.#frameMs)
      this.#submit(PREVIEW.partMs, PREVIEW.parts / this.#gpu.pieceScale);
    if (this.#changed || !this.#refines) return;
    while (this.#phase === 'refine' && this.#backlog.ms < this.#frameMs) this.#submit(PIECE_MS);
  }

  /** A piece of a job has been reported. Later samples than the first few are cheaper than they are charged. */
  #prove(job: Job, from: number, to: number): void {
    const { job: refining, begun, sampleCost } = this.#refinement;
    if (job === refining && to >= sampleCost && from < 4 * sampleCost)
      this.provenPace = Math.min(this.provenPace, (performance.now() - begun) / to);
  }

  #submit(ms: number, parts = 1): void {
    const job = this.#job as Job;
    const from = job.spent;
    const reported = this.#backlog.submit(job, ms, parts);
    const to = job.spent;
    reported
      .then(() => this.#prove(job, from, to))
      // A hidden tab gets no frames, and a busy one few, so reports keep the work going too.
      .then(() => this.#stage.closed || this.#feed())
      .catch(this.#stage.fail);
    if (job.done) this.#phase = this.#phase === 'preview' ? 'rest' : 'idle';
  }
}
