// What a key stands for, on any keyboard layout.

const BRACKETS: Partial<Record<string, string>> = { BracketLeft: '[', BracketRight: ']' };
/** Shortcuts that AZERTY has on its row of digits. */
const ON_DIGIT_ROW = /^[-+=?[\]]$/;

export interface Keystroke {
  /** As on a US keyboard, with letters in lower case. */
  key: string;
  /** Ctrl or ⌘. */
  command: boolean;
  /** Alt, unless the layout needs it to type this key. */
  alt: boolean;
}

/** A key means what it types. Where that is no shortcut of any layout, such as "я", it means its place. */
function meaningOf({ key, code }: KeyboardEvent): string {
  if (code.startsWith('Digit') && !ON_DIGIT_ROW.test(key)) return code.slice('Digit'.length);
  if (!/^[^\p{ASCII}]\p{M}*$/u.test(key)) return key.length === 1 ? key.toLowerCase() : key;
  return code.startsWith('Key') ? code.slice('Key'.length).toLowerCase() : (BRACKETS[code] ?? key);
}

export function keystrokeOf(event: KeyboardEvent): Keystroke {
  // Macs type brackets with Alt on many layouts, and Windows with AltGr, which it reports as Ctrl and Alt.
  const composed = event.altKey && !event.metaKey && ON_DIGIT_ROW.test(event.key);
  return {
    key: meaningOf(event),
    command: !composed && (event.ctrlKey || event.metaKey),
    alt: !composed && event.altKey,
  };
}

/** Right and up, for an arrow key. */
export const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
