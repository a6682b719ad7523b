// Which of a table's columns hold what.

import { Failure } from './failure.ts';
import { HEADER_WITHIN } from './table/read.ts';

const named = (end: string, parts: string[]): string[] => parts.map((part) => `${end}_${part}`);
const [POSITION, PLACE, LOOK] = [
  ['x', 'y', 'z'],
  ['latitude', 'longitude', 'height'],
  ['azimuth', 'elevation'],
];

/** The ways to give each end. The first that a table has whole is used. */
const FORMS = {
  source: { position: named('source', POSITION), place: named('source', PLACE), look: named('source', LOOK) },
  observer: { position: named('observer', POSITION), place: named('observer', PLACE) },
};

export const COLUMN_NAMES = [...Object.values(FORMS).flatMap((forms) => Object.values(forms).flat()), 'surface_height'];

export interface Column {
  name: string;
  index: number;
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

export class Columns {
  /** The heading that is wanted for each name. */
  #keys: Map<string, string>;

  constructor(renamed: Map<string, string>) {
    this.#keys = new Map(COLUMN_NAMES.map((name) => [name, keyOf(renamed.get(name) ?? name)]));
  }

  score(headings: string[]): number {
    const wanted = new Set(this.#keys.values());
    return headings.filter((heading) => wanted.has(keyOf(heading))).length;
  }

  find(headings: string[], name: string): Column | undefined {
    const indices = headings.flatMap((heading, index) => (keyOf(heading) === this.#keys.get(name) ? index : []));
    if (indices.length > 1)
      throw new Failure(
        `columns ${indices.map((index) => index + 1).join(' and ')} are both "${headings[indices[0]]}". Rename one.`,
      );
    return indices.length === 0 ? undefined : { name, index: indices[0] };
  }

  /** Stops if the table has no whole form of the end, and names what the nearest lacks. */
  ofEnd(headings: string[], end: 'source' | 'observer'): EndColumns {
    const forms = Object.entries(FORMS[end]).map(([form, names]) => ({
      form: form as EndColumns['form'],
      columns: names.flatMap((name) => this.find(headings, name) ?? []),
      names,
    }));
    const whole = forms.find(({ columns, names }) => columns.length === names.length);
    if (whole) return whole;
    const [nearest] = forms.toSorted((a, b) => b.columns.length - a.columns.length);
    if (nearest.columns.length > 0)
      throw this.missing(
        headings,
        nearest.names.filter((name) => !this.find(headings, name)),
      );
    const wanted = forms.map(({ names }) => names.map((name) => this.#keys.get(name)).join(', ')).join('; or ');
    const cure =
      end === 'observer'
        ? '--column or --observer'
        : `--column, and keep the header within ${HEADER_WITHIN} lines of the top`;
    throw new Failure(`no columns give the ${end}: ${wanted}. ${listed(headings)} Use ${cure}.`);
  }

  missing(headings: string[], names: string[]): Failure {
    const keys = names.map((name) => this.#keys.get(name)).join(', ');
    return new Failure(
      `there is no column ${keys}. ${listed(headings)} If it has another name, give --column ${names[0]}=HEADING.`,
    );
  }
}

/** As JSON, which keeps a file's control characters away from the terminal. */
function listed(headings: string[]): string {
  const shown = headings.slice(0, 60).map((heading) => JSON.stringify(heading.slice(0, 60)));
  return `The headings are ${shown.join(', ')}${headings.length > shown.length ? ', …' : ''}.`;
}
