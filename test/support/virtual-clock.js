/**
 * Replaces the timers, `performance.now` and animation frames by ones that run only within `clock.run`.
 * It uses nothing outside itself, so a browser can run it ahead of the page's script.
 */
export function installClock(hertz) {
  const period = 1000 / hertz;
  const timers = new Map();
  let [now, lastId] = [0, 0];
  const at = (time, callback) => {
    timers.set(++lastId, { time: Math.max(time, now), callback });
    return lastId;
  };
  const cancel = (id) => void timers.delete(id);
  const nextFrame = () => (Math.floor(now / period + 1e-6) + 1) * period;
  // A real task, so that every promise settles between two timers.
  const breathe = () =>
    globalThis.setImmediate ? new Promise(globalThis.setImmediate) : globalThis.scheduler.postTask(() => {});

  const clock = {
    period,
    at,
    nextFrame,
    /** A hidden tab gets no animation frames. */
    hidden: false,
    /** For `ms`, or until `isOver()`. Returns whether that came true. */
    async run(ms, isOver = () => false) {
      const end = now + ms;
      for (await breathe(); !isOver(); await breathe()) {
        const [id, timer] = [...timers].reduce((a, b) => (b[1].time < a[1].time ? b : a), [0, { time: end + 1 }]);
        now = Math.min(timer.time, end);
        if (timer.time > end) return false;
        timers.delete(id);
        timer.callback(now);
      }
      return true;
    },
  };
  clock.globals = {
    setTimeout: (callback, ms = 0) => at(now + ms, callback),
    clearTimeout: cancel,
    requestAnimationFrame: (callback) => (clock.hidden ? 0 : at(nextFrame(), callback)),
    cancelAnimationFrame: cancel,
  };
  const before = Object.fromEntries(Object.keys(clock.globals).map((name) => [name, globalThis[name]]));
  Object.assign(globalThis, clock.globals, { clock });
  // Browsers coarsen the clock.
  performance.now = () => Math.floor(now * 10) / 10;
  clock.now = () => now;
  clock.uninstall = () => Object.assign(globalThis, before) && delete performance.now;
  return clock;
}
