import { ProblemError } from '@/api/problem';
import { listed } from '@/api/words';
import { type Coordinates, dimensionsOf, readAxis } from '@/formats/cf';
import { boundsOf, labelAt, lengthOf } from '@/formats/cf/axes/coordinates';
import { indexIn, indicesEqual, indicesWithin } from '@/formats/cf/axes/lookup';
import { findNearby } from '@/formats/cf/axes/read';
import type { Selector, ZarrArray, ZarrNode } from '@/formats/zarr';
import {
  type AxisSelection,
  expandSelection,
  indicesOf,
  resolveSelection,
} from '@/formats/zarr/indexing/selection';
import { parentOf } from '@/formats/zarr/paths';
import { checkTermsApply, parseSelect, parseWhere } from './terms';

export type Warn = (message: string) => void;

export interface Choice {
  readonly select?: string | undefined;
  readonly where?: string | undefined;
}

/** Whole numbers without a unit name things, such as events: a near one is no match. */
export const isIdentifier = (set: Coordinates): boolean =>
  set.kind === 'numeric' && set.precision === 'integer' && !set.attributes.units && !set.bounds;

function nothingAt(set: Coordinates, text: string): ProblemError {
  const length = lengthOf(set);
  const held =
    set.kind === 'character'
      ? listed([...new Set(set.values)])
      : length > 0 && `${labelAt(set, 0)} to ${labelAt(set, length - 1)}`;
  return new ProblemError(
    'not-found',
    `"${set.name}" has nothing at ${text}. It holds ${held || 'nothing'}.`,
  );
}

/** The indices that a label or a range `A..B` names. A value between coordinates goes by `indexOf`. */
export function locate(set: Coordinates, text: string, warn: Warn): { indices: number[]; isRange: boolean } {
  const ends =
    set.kind === 'character' && set.values.includes(text)
      ? [text]
      : text.split('..').map((end) => end.trim());
  if (ends.length > 2) throw new ProblemError('usage', `${text} is not a range. Write it as A..B.`);
  const [from, to] = ends as [string, string?];
  if (to !== undefined) {
    const unknown =
      set.kind === 'character' ? ends.find((end) => indicesEqual(set, end).length === 0) : undefined;
    const indices = indicesWithin(set, from, to, true);
    if (unknown !== undefined || indices.length === 0) throw nothingAt(set, unknown ?? text);
    return { indices, isRange: true };
  }
  const equal = indicesEqual(set, from);
  if (equal.length > 0) return { indices: equal, isRange: false };
  const near =
    isIdentifier(set) || set.kind === 'discrete' ? null : indexIn(set, from, { rightmostClosed: true });
  if (near === null) throw nothingAt(set, text);
  if (!boundsOf(set))
    warn(`"${set.name}" has no ${text}, so the greatest value below it is taken: ${labelAt(set, near)}.`);
  return { indices: [near], isRange: false };
}

/** The dimension that a name of `--where` selects along: its own, or that of a one-dimensional array. */
async function axisNamed(array: ZarrArray, name: string): Promise<number> {
  if (dimensionsOf(array).includes(name)) return dimensionsOf(array).indexOf(name);
  const dimension = (await findNearby(array, name))?.dimensionNames[0];
  return dimension ? array.dimensionNames.indexOf(dimension) : -1;
}

async function selectorFor(
  array: ZarrArray,
  axis: number,
  name: string,
  labels: readonly string[],
  warn: Warn,
): Promise<number | number[]> {
  const faults: string[] = [];
  const { sets } = await readAxis(array, axis, { auxiliary: [name], warn: (fault) => faults.push(fault) });
  const active = sets.find((set) => set.name === name);
  // Going by index instead of by coordinates that cannot be used would pick other values than were meant.
  if (!active || (active.kind === 'discrete' && faults.length > 0)) {
    throw new ProblemError(
      'invalid',
      faults[0] ?? `${array.label}: "${name}" does not label one dimension. Use --select.`,
    );
  }
  faults.forEach(warn);
  if (active.kind === 'discrete')
    warn(`${array.label} has no coordinates for "${name}", so --where takes indices.`);
  try {
    const found = labels.map((label) => locate(active, label, warn));
    const indices = found.flatMap((match) => match.indices);
    return indices.length === 1 && !found[0]!.isRange ? indices[0]! : indices;
  } catch (error) {
    throw error instanceof ProblemError
      ? new ProblemError(error.kind, `${array.label}: ${error.message}`)
      : error;
  }
}

/** Two conditions on one dimension must both hold. */
function both(array: ZarrArray, axis: number, earlier: Selector, later: number | number[]): Selector {
  if (earlier === null) return later;
  const allowed = new Set(indicesOf(resolveSelection([earlier], [array.shape[axis]!], array.label)[0]!));
  const indices = [later].flat().filter((index) => allowed.has(index));
  if (indices.length === 0)
    throw new ProblemError(
      'not-found',
      `${array.label}: nothing along "${dimensionsOf(array)[axis]!}" meets every condition. Loosen one.`,
    );
  return typeof earlier === 'number' || typeof later === 'number' ? indices[0]! : indices;
}

/** What `--select` and `--where` take from each of the arrays at or below `top`. */
export async function resolveChoice(
  top: ZarrNode,
  arrays: readonly ZarrArray[],
  choice: Choice,
  warn: Warn,
): Promise<AxisSelection[][]> {
  const select =
    choice.select === undefined ? { named: new Map<string, Selector>() } : parseSelect(choice.select);
  if ('named' in select) checkTermsApply(select, '--select', arrays, top.label);
  else if (top.kind === 'group')
    throw new ProblemError(
      'usage',
      `${top.label} is a group, so --select must name dimensions, as in "event=0:10".`,
    );
  const where = choice.where === undefined ? new Map<string, string[]>() : parseWhere(choice.where);
  const unused = new Set(where.keys());
  const known = new Map<string, number | number[]>();
  const selections: AxisSelection[][] = [];
  for (const array of arrays) {
    const given =
      'named' in select
        ? dimensionsOf(array).map((name) => select.named.get(name) ?? null)
        : select.positional;
    const selectors = expandSelection(given, array.shape.length, array.label);
    for (const [name, labels] of where) {
      const axis = await axisNamed(array, name);
      if (axis < 0) continue;
      unused.delete(name);
      const key = [parentOf(array.path), name, array.shape[axis]].join('\0');
      known.set(key, known.get(key) ?? (await selectorFor(array, axis, name, labels, warn)));
      // A square array has the dimension twice.
      for (const [other, dimension] of dimensionsOf(array).entries()) {
        if (dimension === dimensionsOf(array)[axis])
          selectors[other] = both(array, other, selectors[other]!, known.get(key)!);
      }
    }
    selections.push(resolveSelection(selectors, array.shape, array.label));
  }
  checkTermsApply({ named: new Map([...unused].map((name) => [name, null])) }, '--where', arrays, top.label);
  return selections;
}
