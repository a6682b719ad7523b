// The frame loop. A change gets a preview in the next frame for which the GPU has room. A pause gets it
// refined. Then nothing runs.

import { clamp } from '../../optics/vector.ts';
import { Backlog, type Device } from './backlog.ts';
import type { Drawable, Level } from './drawable.ts';
import { Governor, halfOf } from './governor.ts';
import { Job } from './job.ts';
import { FIRST_SAMPLE, type Timing } from './speed.ts';

const PIECE_MS = 20;
/** A preview is timed as one piece if it can be, since much of its time may come at its end, when it is composited. */
const PREVIEW = { partMs: 40, parts: 4 };
/** The next frame is taken to be as far off as the last one was, within these bounds. */
const FRAME_MS = [1000 / 60, 50] as const;
/** A preview stays up this long, so that the pauses within a drag do not make it flicker. */
const REST_MS = 80;

export interface Display {
  /** Calls back once, at the display's next frame. */
  requestFrame(callback: () => void): void;
  /** The newest scene. Undefined if it cannot be drawn yet: `changed` is then called again when it can. */
  drawable(): Drawable | undefined;
  fail(error: unknown): void;
  /** Nothing more may be drawn. */
  closed: boolean;
}

/** `previews` counts those begun, and `level` is the last one's. It has a `timing` once a drag has held it. */
export type Measurements = { previews: number; level?: Level; timing?: Timing; reportDelay: number };

type Preview = { drawable: Drawable; index: number; level: Level; begun: number };

export class FrameLoop {
  /** Previews keep half the width, however slow that makes them. */
  keepsHalfWidth = false;
  #display: Display;
  #gpu: Device;
  #backlog: Backlog;
  #governor: Governor;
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

  constructor(display: Display, gpu: Device) {
    [this.#display, this.#gpu] = [display, gpu];
    [this.#backlog, this.#governor] = [new Backlog(gpu), new Governor(gpu.speed)];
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
    this.#display.requestFrame(() => {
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
    if (last && this.#backlog.reported >= last.level.cost && this.#refines)
      this.#governor.observe(last.level.cost, (this.#job as Job).spent * this.#backlog.pace, now - last.begun);
    this.#changed = false;
    this.#phase = 'idle';
    const drawable = this.#display.drawable();
    if (!drawable) return;
    const { kind, levels } = drawable;
    const allowed = this.keepsHalfWidth ? levels.slice(0, halfOf(levels) + 1) : levels;
    const index = this.#governor.choose(kind, allowed);
    const level = levels[index];
    if (index !== last?.index || kind !== last.drawable.kind)
      this.#backlog.expect(this.#gpu.speed.msOf(kind, level.cost) / level.cost);
    this.#preview = { drawable, index, level, begun: now };
    this.#previews++;
    this.#phase = 'preview';
    this.#job = new Job((budget) => drawable.preview(budget, level));
    // The report of a very short piece shows how late reports are.
    if (!last) this.#submit(0);
  }

  #beginRefining({ drawable, level }: Preview): void {
    this.#backlog.expect(this.#gpu.speed.msOf(FIRST_SAMPLE), drawable.sampleCost, level.width < 1 ? 1 : 0);
    this.#phase = 'refine';
    this.#job = new Job((budget) => drawable.refine(budget));
  }

  #feed(): void {
    while (this.#phase === 'preview' && this.#backlog.ms < 2 * this.#frameMs)
      this.#submit(PREVIEW.partMs, PREVIEW.parts / this.#gpu.pieceScale);
    if (this.#changed || !this.#refines) return;
    while (this.#phase === 'refine' && this.#backlog.ms < this.#frameMs) this.#submit(PIECE_MS);
  }

  #submit(ms: number, parts = 1): void {
    const job = this.#job as Job;
    this.#backlog
      .submit(job, ms, parts)
      // A hidden tab gets no frames, and a busy one few, so reports keep the work going too.
      .then(() => this.#display.closed || this.#feed())
      .catch(this.#display.fail);
    if (job.done) this.#phase = this.#phase === 'preview' ? 'rest' : 'idle';
  }
}
