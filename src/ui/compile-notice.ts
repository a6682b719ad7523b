import { byId } from './dom.ts';

/** A shorter wait is over before it could be read about. */
const PATIENCE_MS = 400;

/** Returns the function to tell whether the scene waits for its shaders. */
export function mountCompileNotice(): (waiting: boolean) => void {
  const notice = byId('compiling');
  let timer: ReturnType<typeof setTimeout> | undefined;
  return (waiting) => {
    if (waiting) timer ??= setTimeout(() => (notice.hidden = false), PATIENCE_MS);
    else if (timer !== undefined) {
      clearTimeout(timer);
      [timer, notice.hidden] = [undefined, true];
    }
  };
}
