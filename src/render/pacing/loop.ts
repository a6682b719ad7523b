// The frame loop. A change gets a preview in the next frame for which the GPU has room. A pause gets it
// refined. Then nothing runs.

import { Backlog } from './backlog.ts';
import { Governor } from './governor.ts';
import { type Device, Job } from './job.ts';
import { Refresh } from './refresh.ts';
import type { Level, Subject } from './subject.ts';

/** Most previews fit into one piece, and a piece that is misjudged twofold still ends within 100 ms. */
const PREVIEW_PIECE_MS = 40;
/** A preview takes extra samples within this share of a frame, which leaves the device room to halve its speed. */
const SPARE_SHARE = 0.45;
/** A smaller preview stays up this long, so that the pauses within a drag do not make it flicker. */
const REST_MS = 70;
/** A change after a longer pause begins another drag. */
const PAUSE_MS = 500;

export interface Stage {
  /** Calls back once, with the time of the display's next frame. */
  requestFrame(callback: (frameTime: number) => void): void;
  /** The newest scene. Undefined if it cannot be drawn yet: `changed` is then called again when it can. */
  subject(): Subject | undefined;
  fail(error: unknown): void;
  /** Nothing more may be drawn. */
  closed: boolean;
}

/** The times are in milliseconds. `previews` counts those begun, and `level` is the last one's. */
export type Measurements = { level?: Level; polled: boolean } & Record<
  'previews' | 'previewMs' | 'fixedMs' | 'reportDelay' | 'displayPeriod',
  number
>;

type Preview = { subject: Subject; level: Level; index: number };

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
      level: this.#preview?.level,
      previewMs: (this.#preview?.level.cost ?? 0) * this.#backlog.pace,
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
    if (last && this.#refines) this.#governor.observe(now, last.level.cost * pace, last.level.cost);
    this.#changed = false;
    this.#phase = 'idle';
    const subject = this.#stage.subject();
    if (!subject) return;
    const index = this.#governor.choose(now, subject.levels, slowStart ? 0 : SPARE_SHARE * this.#refresh.period);
    const level = subject.levels[index];
    if (index !== last?.index || subject.kind !== last.subject.kind) this.#expect(level);
    this.#preview = { subject, level, index };
    this.#phase = 'preview';
    this.#job = new Job((budget) => subject.preview(budget, level));
    // The report of a very short piece shows how late reports are.
    if (this.#previews++ === 0) this.#submit(0);
  }

  #beginRefining({ subject, level }: Preview): void {
    if (level.width < 1 && performance.now() - this.#changedAt < REST_MS) return;
    this.#expect({ cost: subject.sampleCost, width: 1, samples: 1 });
    this.#phase = 'refine';
    this.#job = new Job((budget) => subject.refine(budget));
  }

  #expect(level: Level): void {
    this.#backlog.expect(this.#governor.estimate(level) / level.cost, level.cost);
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
