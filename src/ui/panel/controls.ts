// lil-gui controllers that read from the scene and write to it by edits, and so hold no state.

import type GUI from 'lil-gui';
import type { Controller } from 'lil-gui';
import type { Vector } from '../../optics/vector.ts';
import type { Material, Scene } from '../../scene/schema.ts';
import { shorten } from '../../scene/validate.ts';
import { fromHex, toHex } from '../color.ts';
import { html } from '../dom.ts';
import type { Editor } from '../editor.ts';
import { warn } from '../notices.ts';

/** A control hides while `get` gives undefined. */
export interface Access<T> {
  get(scene: Scene): T | undefined;
  set(draft: Scene, value: T): void;
}

type Keys<T> = T extends unknown ? keyof T : never;
type ValueAt<T, K> = T extends unknown ? (K extends keyof T ? NonNullable<T[K]> : never) : never;

/** A field of an object in the scene. Where it is optional, `fallback` stands in for it. */
export function field<T extends object, K extends Keys<T>>(
  owner: (scene: Scene) => T | undefined,
  key: K,
  fallback?: ValueAt<T, K>,
): Access<ValueAt<T, K>> {
  return {
    get(scene) {
      const object = owner(scene);
      return object && ((Reflect.get(object, key) as ValueAt<T, K>) ?? fallback);
    },
    set: (draft, value) => Reflect.set(owner(draft) ?? {}, key, value),
  };
}

/** A number with a decimal point or comma. "1,500" could be either of two, and so is neither. */
function typedNumber(typed: string): number | undefined {
  const text = typed.trim().replaceAll('−', '-');
  const isPlain = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) && !/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text);
  return isPlain ? Number(text.replace(',', '.')) : undefined;
}

/** The controls of one folder. */
export class Controls {
  readonly editor: Editor;
  #gui: GUI;

  constructor(editor: Editor, gui: GUI) {
    this.editor = editor;
    this.#gui = gui;
    // Or its name would start with the arrow, which is a glyph.
    gui.$title.ariaLabel = gui.$title.textContent;
    // The animation ignores the pointer until a folder's height has changed, which in a sheet of fixed height is never.
    gui.openAnimated = gui.open;
  }

  /** It hides while `when` gives undefined. */
  folder(title: string, open: boolean, when: (scene: Scene) => unknown = () => true): Controls {
    const folder = this.#gui.addFolder(title).open(open);
    this.editor.watch(() => folder.show(when(this.editor.scene) !== undefined));
    return new Controls(this.editor, folder);
  }

  /** A closed folder with a quiet title, for what is seldom needed. */
  minorFolder(title: string, when?: (scene: Scene) => unknown): Controls {
    const folder = this.folder(title, false, when);
    folder.#gui.domElement.classList.add('minor');
    return folder;
  }

  /** With `range` it has a slider. The range may follow the value, but not during a drag. */
  number(name: string, access: Access<number>, range?: (value: number) => [number, number]): void {
    const get = (scene: Scene): number | undefined =>
      mapDefined(access.get(scene), (value) => Number(value.toPrecision(range ? 4 : 7)));
    const controller = this.#bind(name, { ...access, get }, 0, (holder) => this.#gui.add(holder, 'value'), range);
    const { style } = controller.domElement;
    const fitField = (): void => style.setProperty('--characters', `${String(controller.getValue()).length}`);
    // Not while the slider is dragged, which would change its length under the pointer.
    if (range) this.editor.watch(() => controller.domElement.querySelector('.lil-active') || fitField());
    controller.domElement.addEventListener('pointerup', fitField);
    this.#readTyping(name, controller, access);
  }

  /** A whole number, from 0. */
  count(name: string, access: Access<number>, most: number): void {
    this.#readTyping(
      name,
      this.#bind(name, access, 0, (holder) => this.#gui.add(holder, 'value', 0, most, 1)),
      access,
    );
  }

  /** lil-gui would take the digits before a comma, and cut the value to the slider. Here the scene's rules decide. */
  #readTyping(name: string, { domElement }: Controller, access: Access<number>): void {
    domElement.addEventListener('input', (event) => event.stopPropagation(), { capture: true });
    domElement.addEventListener('change', ({ target }) => {
      const text = (target as HTMLInputElement).value;
      const value = typedNumber(text);
      if (value === undefined)
        warn(`${name} was not changed. “${shorten(text)}” is no plain number, such as 1.5 or 1500.`, 'edit');
      else this.editor.edit((draft) => access.set(draft, value));
    });
  }

  /** A sentence, which shows while `when` holds. */
  note(text: string, when: (scene: Scene) => boolean): void {
    const note = html('p', { class: 'note' }, text);
    this.#gui.$children.append(note);
    this.editor.watch(() => note.toggleAttribute('hidden', !when(this.editor.scene)));
  }

  vector(title: string, access: Access<Vector>): void {
    const folder = this.minorFolder(title, access.get);
    ['x', 'y', 'z'].forEach((name, axis) => {
      folder.number(name, {
        get: (scene) => access.get(scene)?.[axis],
        set: (draft, value) => access.set(draft, access.get(draft)?.with(axis, value) as Vector),
      });
    });
  }

  color(name: string, access: Access<Vector>): void {
    const hex: Access<string> = {
      get: (scene) => mapDefined(access.get(scene), toHex),
      set: (draft, value) => access.set(draft, fromHex(value)),
    };
    const controller = this.#bind(name, hex, '#000000', (holder) => this.#gui.addColor(holder, 'value'));
    // lil-gui leaves the picker out of the tab order, in favour of the text beside it.
    controller.domElement.querySelector('input[type=color]')?.setAttribute('aria-label', name);
  }

  /** Options that `allowed` refuses are greyed out. */
  choice<T extends string>(
    name: string,
    access: Access<T>,
    options: readonly T[],
    allowed?: (scene: Scene, option: T) => boolean,
  ): void {
    const controller = this.#bind(name, access, options[0], (holder) => this.#gui.add(holder, 'value', [...options]));
    if (!allowed) return;
    const items = controller.domElement.querySelectorAll('option');
    this.editor.watch(() => {
      for (const [index, item] of items.entries())
        item.toggleAttribute('disabled', !allowed(this.editor.scene, options[index]));
    });
  }

  toggle(name: string, access: Access<boolean>): void {
    this.#bind(name, access, false, (holder) => this.#gui.add(holder, 'value'));
  }

  /** A choice of which light or body the folder is about. */
  selector(name: string, titles: () => string[], selected: () => number, select: (position: number) => void): void {
    const holder = {
      get value(): number {
        return selected();
      },
      set value(position: number) {
        select(position);
      },
    };
    const controller = this.#gui.add(holder, 'value', [0]).name(name);
    let listed: string | undefined;
    let shown: number | undefined;
    this.editor.watch(() => {
      const current = titles();
      const [list, position] = [current.join(), selected()];
      if (list === listed && position === shown) return;
      if (list !== listed) controller.options(Object.fromEntries(current.map((title, at) => [title, at])));
      [listed, shown] = [list, position];
      controller.show(current.length > 1).updateDisplay();
    });
  }

  /** Two in a row sit side by side. */
  button(name: string, action: () => void, enabled: (scene: Scene) => boolean = () => true): void {
    const controller = this.#gui.add({ action }, 'action').name(name);
    this.editor.watch(() => controller.enable(enabled(this.editor.scene)));
  }

  #bind<T>(
    name: string,
    access: Access<T>,
    blank: T,
    create: (holder: { value: T }) => Controller,
    range?: (value: T) => [number, number],
  ): Controller {
    const { editor } = this;
    let gesture: object | undefined;
    const holder = {
      get value(): T {
        return access.get(editor.scene) ?? blank;
      },
      set value(value: T) {
        gesture ??= {};
        editor.edit((draft) => access.set(draft, value), gesture);
      },
    };
    const controller = create(holder).name(name);
    let shown: string | undefined;
    const refresh = (): void => {
      const [value, limits] = [access.get(editor.scene), gesture ? undefined : range?.(holder.value)];
      // A drag changes few of the controls, and the page need not lay out the rest again.
      if (`${value} ${limits}` === shown) return;
      shown = `${value} ${limits}`;
      if (limits) controller.min(limits[0]).max(limits[1]);
      controller.show(value !== undefined).updateDisplay();
    };
    controller.onFinishChange(() => {
      [gesture, shown] = [undefined, undefined];
      refresh();
    });
    editor.watch(refresh);
    return controller;
  }
}

/** The selected body's material, if it is of this type. */
export const selectedMaterial =
  <Type extends Material['type']>({ editor }: Controls, type: Type) =>
  (scene: Scene): Extract<Material, { type: Type }> | undefined => {
    const material = editor.body(scene)?.body.material;
    return material?.type === type ? (material as Extract<Material, { type: Type }>) : undefined;
  };

export const mapDefined = <From, To>(value: From | undefined, change: (value: From) => To): To | undefined =>
  value === undefined ? undefined : change(value);
