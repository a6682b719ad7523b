// Which of a table's columns hold what, and in which units.

import { Failure } from './failure.ts';
import { HEADER_WITHIN } from './table/header.ts';
import { BRACKETED, isUnit, KNOWN, type Quantity, sizeOf, unitIn, unitOfHeading, wordsOf } from './table/units.ts';

export type EndName = 'source' | 'observer';

const POSITION = ['x', 'y', 'z'];
const PLACE = ['latitude', 'longitude', 'height'];
const LOOK = ['azimuth', 'elevation'];
const VELOCITY = ['vx', 'vy', 'vz'];

const named = (end: string, parts: string[]): string[] => parts.map((part) => `${end}_${part}`);

/** The ways to give each end. The first that a table has whole is used. */
const FORMS = {
  source: { position: named('source', POSITION), place: named('source', PLACE), look: named('source', LOOK) },
  observer: { position: named('observer', POSITION), place: named('observer', PLACE) },
};

export const COLUMN_NAMES = [
  ...Object.values(FORMS).flatMap((forms) => Object.values(forms).flat()),
  'surface_height',
  ...named('source', VELOCITY),
  ...named('observer', VELOCITY),
];

function quantityOf(name: string): Quantity {
  if (/_v[xyz]$/.test(name)) return 'speed';
  return /_(?:[xyz]|height)$/.test(name) ? 'length' : 'angle';
}

export interface Column {
  name: string;
  index: number;
  /** Of its unit, in metres, degrees or metres a second. */
  size: number;
  unit?: string;
}

export interface EndColumns {
  form: 'position' | 'place' | 'look';
  columns: Column[];
}

/** Case, spaces for underscores, a comment's # and a unit that is ours make no difference. */
export const keyOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[([](m|metres|meters|deg|degrees|°)[)\]]\s*$/, '')
    .replace(/^\s*#/, '')
    .replace(/[\s_\-\u200b]+/g, ' ')
    .trim()
    .replaceAll(' ', '_');

/** What is asked for under one name: a heading, or `#N`. A unit may follow in brackets. */
class Request {
  readonly text: string;
  readonly unit: string | undefined;
  /** From 0, if it is given as `#N`. */
  readonly index: number | undefined;
  #key: string;
  #bare: string;
  #stem: string;

  constructor(text: string) {
    const [, heading, unit = ''] = /^(.+?)\s*[([]([^()[\]]*)[)\]]\s*$/s.exec(text) ?? [];
    this.text = text;
    this.unit = isUnit(unit) ? unit : undefined;
    this.#bare = (this.unit ? heading : text).trim();
    this.#key = keyOf(text);
    this.#stem = wordsOf(this.#bare).join(' ');
    this.index = /^#[1-9]\d*$/.test(this.#bare) ? Number(this.#bare.slice(1)) - 1 : undefined;
  }

  /** The heading as it was asked for. */
  isExactly(heading: string): boolean {
    return this.index === undefined ? keyOf(heading) === this.#key : heading.trim() === this.#bare;
  }

  /** The heading with another unit, or none. */
  isRoughly(heading: string): boolean {
    if (this.index !== undefined || this.#stem === '') return false;
    const stem = wordsOf(heading.replace(BRACKETED, ' ')).join(' ');
    if (stem === this.#stem || wordsOf(heading).join(' ') === this.#stem) return true;
    return stem.startsWith(`${this.#stem} `) && isUnit(stem.slice(this.#stem.length + 1).replace(/^in /, ''));
  }
}

/** Finds columns by their headings. */
export class Columns {
  #requests: Map<string, Request>;

  /** `renamed` has the heading that is given for a name. Without `velocities`, those are not looked for. */
  constructor(renamed: Map<string, string>, velocities: boolean) {
    const names = COLUMN_NAMES.filter((name) => velocities || quantityOf(name) !== 'speed' || renamed.has(name));
    this.#requests = new Map(names.map((name) => [name, new Request(renamed.get(name) ?? name)]));
  }

  get numbered(): number[] {
    return [...this.#requests.values()].flatMap(({ index }) => index ?? []);
  }

  get numberedHaveUnits(): boolean {
    return [...this.#requests.values()].every(({ index, unit }) => index === undefined || unit);
  }

  score(headings: string[]): number {
    const requests = [...this.#requests.values()];
    return headings.filter((heading) => requests.some((it) => it.isExactly(heading) || it.isRoughly(heading))).length;
  }

  has(headings: string[], name: string): boolean {
    return this.#indexOf(headings, name) !== undefined;
  }

  /** `units` is the table's row of units, if it has one. */
  find(headings: string[], name: string, units: string[] = []): Column | undefined {
    const index = this.#indexOf(headings, name);
    if (index === undefined) return undefined;
    const quantity = quantityOf(name);
    const heading = headings[index];
    const request = this.#requests.get(name) as Request;
    const given = request.unit === undefined ? undefined : { text: request.unit, size: sizeOf(request.unit, quantity) };
    const inFile = [unitOfHeading(heading, quantity), unitIn(units[index] ?? '', quantity)];
    // A unit that is given stands in for one that is not known, but must agree with one that is.
    const stated = [given, ...inFile.filter((unit) => !given || unit?.size !== undefined)].flatMap(
      (unit) => unit ?? [],
    );
    const [unit, column] = [stated.at(0), heading ? JSON.stringify(heading) : `column ${index + 1}`];
    const unknown = stated.find(({ size }) => size === undefined);
    if (unknown) {
      const example = `${request.index === undefined ? heading.trim() : `#${index + 1}`} (${KNOWN[quantity].split(',')[0]})`;
      throw new Failure(
        `${column} is in ${JSON.stringify(unknown.text)}, but ${name} must be in ${KNOWN[quantity]}. If it is in one of those, say which, as in --column ${JSON.stringify(`${name}=${example}`)}.`,
      );
    }
    const other = stated.find(({ size }) => size !== unit?.size);
    if (other) throw new Failure(`${column} is said to be in both ${unit?.text} and ${other.text}.`);
    return { name, index, size: unit?.size ?? 1, unit: unit?.text };
  }

  /** Stops if the table has no whole form of the end, and names what the nearest lacks. */
  ofEnd(headings: string[], end: EndName, units?: string[]): EndColumns {
    const forms = Object.entries(FORMS[end]).map(([form, names]) => ({
      form: form as EndColumns['form'],
      names,
      present: names.filter((name) => this.has(headings, name)),
    }));
    const whole = forms.filter(({ present, names }) => present.length === names.length);
    const isExact = (name: string): boolean => this.#indexOf(headings, name, false) !== undefined;
    const chosen = whole.find(({ names }) => names.every(isExact)) ?? whole[0];
    if (chosen) return { form: chosen.form, columns: this.#all(headings, chosen.names, units) };
    const [nearest] = forms.toSorted((a, b) => b.present.length - a.present.length);
    if (nearest.present.length > 0) throw this.missing(headings, nearest.names);
    const wanted = forms.map(({ names }) => names.map((name) => this.#shown(name)).join(', ')).join('; or ');
    const cure =
      end === 'observer'
        ? '--column or --observer'
        : `--column NAME=HEADING, and keep the header within ${HEADER_WITHIN} lines of the top`;
    throw new Failure(`no columns give the ${end}: ${wanted}. ${listed(headings)} Use ${cure}.`);
  }

  /** All three components, or undefined if the table has none. */
  velocityOf(headings: string[], end: EndName, units?: string[]): Column[] | undefined {
    const names = named(end, VELOCITY);
    return names.some((name) => this.has(headings, name)) ? this.#all(headings, names, units) : undefined;
  }

  /** Names those of `names` that the table lacks. */
  missing(headings: string[], names: string[]): Failure {
    const lacking = names.filter((name) => !this.has(headings, name));
    const keys = lacking.map((name) => this.#shown(name)).join(', ');
    return new Failure(
      `there is no column ${keys}. ${listed(headings)} If it has another name, give --column ${lacking[0]}=HEADING.`,
    );
  }

  #all(headings: string[], names: string[], units?: string[]): Column[] {
    const columns = names.flatMap((name) => this.find(headings, name, units) ?? []);
    if (columns.length < names.length) throw this.missing(headings, names);
    return columns;
  }

  #shown(name: string): string {
    return this.#requests.get(name)?.text ?? name;
  }

  #indexOf(headings: string[], name: string, roughly = true): number | undefined {
    const request = this.#requests.get(name);
    if (!request) return undefined;
    const where = (matches: (heading: string) => boolean): number[] =>
      headings.flatMap((heading, index) => (matches(heading) ? index : []));
    const exact = where((heading) => request.isExactly(heading));
    const indices = exact.length > 0 || !roughly ? exact : where((heading) => request.isRoughly(heading));
    if (indices.length > 1) {
      const numbers = indices.map((index) => index + 1);
      throw new Failure(
        `columns ${numbers.join(' and ')} are both "${headings[indices[0]]}". Rename one, or give --column "${name}=#${numbers[0]}".`,
      );
    }
    return indices[0] ?? (request.index !== undefined && request.index < headings.length ? request.index : undefined);
  }
}

/** As JSON, which keeps a file's control characters away from the terminal. */
function listed(headings: string[]): string {
  if (headings.every((heading) => heading === '')) return `The table has ${headings.length} columns, and no header.`;
  const shown = headings.slice(0, 60).map((heading) => JSON.stringify(heading.slice(0, 60)));
  return `The headings are ${shown.join(', ')}${headings.length > shown.length ? ', …' : ''}.`;
}
