import { ProblemError } from '@/api/problem';
import { quote } from '../json';

/** By Python's rules: the stop is excluded, negative limits count from the end, and limits are clipped. */
export interface Slice {
  readonly start?: number | null | undefined;
  readonly stop?: number | null | undefined;
  readonly step?: number | null | undefined;
}

/** All, one index (which drops the dimension), a slice, a list of indices, or a mask. */
export type Selector = null | number | Slice | ArrayLike<number> | readonly boolean[];

/** Each dimension is selected independently. `'...'` stands for those left out, else the last ones are. */
export type Selection = readonly (Selector | '...')[];

export function slice(start: number | null, stop: number | null, step: number | null = null): Slice {
  return { start, stop, step };
}

/** `count` evenly spaced indices, and where the first of them goes in the result. */
export interface Run {
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly at: number;
}

export interface AxisSelection {
  readonly runs: readonly Run[];
  readonly count: number;
  readonly dropped: boolean;
}

const wrong = (message: string) => new ProblemError('usage', message);

export function resolveIndex(index: unknown, length: number, subject: string): number {
  if (typeof index !== 'number' || !Number.isInteger(index)) {
    throw wrong(`${subject} cannot be indexed with ${quote(index)}. Use whole numbers.`);
  }
  if (index < -length || index >= length) {
    throw wrong(
      `${subject} has no index ${index} along a dimension of length ${length}. Indices count from 0.`,
    );
  }
  return index < 0 ? index + length : index;
}

function sliceRun(limits: Slice, length: number, subject: string): Run {
  const step = limits.step ?? 1;
  if (step === 0 || ![limits.start ?? 0, limits.stop ?? 0, step].every(Number.isInteger)) {
    throw wrong(
      `${subject} cannot be sliced with ${quote(limits)}. Use whole numbers, and a step other than 0.`,
    );
  }
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const clip = (limit: number | null | undefined, fallback: number) =>
    typeof limit === 'number' ? Math.min(Math.max(limit < 0 ? limit + length : limit, low), high) : fallback;
  const start = clip(limits.start, step > 0 ? low : high);
  const stop = clip(limits.stop, step > 0 ? high : low);
  return { start, step, count: Math.max(0, Math.ceil((stop - start) / step)), at: 0 };
}

function listRuns(list: ArrayLike<unknown>, length: number, subject: string): Run[] {
  const isMask = typeof list[0] === 'boolean';
  if (isMask && list.length !== length) {
    throw wrong(`${subject} needs a mask of length ${length} here, and was given one of ${list.length}.`);
  }
  const runs: { start: number; step: 1; count: number; at: number }[] = [];
  for (let item = 0, at = 0; item < list.length; item++) {
    if (isMask && !list[item]) continue;
    const start = isMask ? item : resolveIndex(list[item], length, subject);
    const last = runs.at(-1);
    if (last && last.start + last.count === start) last.count++;
    else runs.push({ start, step: 1, count: 1, at });
    at++;
  }
  return runs;
}

function selectAxis(selector: Selector, length: number, subject: string): AxisSelection {
  if (selector === null)
    return { runs: [{ start: 0, step: 1, count: length, at: 0 }], count: length, dropped: false };
  if (typeof selector !== 'object') {
    const start = resolveIndex(selector, length, subject);
    return { runs: [{ start, step: 1, count: 1, at: 0 }], count: 1, dropped: true };
  }
  const runs =
    'length' in selector ? listRuns(selector, length, subject) : [sliceRun(selector, length, subject)];
  return { runs, count: runs.reduce((sum, { count }) => sum + count, 0), dropped: false };
}

/** One selector for each dimension. */
export function expandSelection(selection: Selection, rank: number, subject: string): Selector[] {
  const given = selection.filter((selector) => selector !== '...');
  if (given.length > rank)
    throw wrong(`${subject} has ${rank} dimensions, and ${given.length} were selected.`);
  if (selection.length - given.length > 1) throw wrong('A selection may hold "..." only once.');
  const gap = selection.includes('...') ? selection.indexOf('...') : given.length;
  given.splice(gap, 0, ...new Array<null>(rank - given.length).fill(null));
  return given;
}

export function resolveSelection(
  selection: Selection,
  shape: readonly number[],
  subject: string,
): AxisSelection[] {
  return expandSelection(selection, shape.length, subject).map((selector, axis) =>
    selectAxis(selector ?? null, shape[axis]!, subject),
  );
}

export function resultShape(axes: readonly AxisSelection[]): number[] {
  return axes.filter(({ dropped }) => !dropped).map(({ count }) => count);
}

export function indicesOf({ runs }: AxisSelection): number[] {
  return runs.flatMap(({ start, step, count }) =>
    Array.from({ length: count }, (_, at) => start + at * step),
  );
}
