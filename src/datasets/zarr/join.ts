// Checks that stores can be joined along a dimension, before anything is written.
import { ProblemError } from '@/api/problem';
import { listed } from '@/api/words';
import { type Coordinates, dimensionsOf, holdsTimes, readAxis, readLabels } from '@/formats/cf';
import { isOrderly, joined, labelAt, lengthOf } from '@/formats/cf/axes/coordinates';
import { findNearby, inheritedAttributes } from '@/formats/cf/axes/read';
import { isRealValued } from '@/formats/cf/packing';
import { decodeTimes } from '@/formats/cf/time';
import type { ZarrArray, ZarrNode } from '@/formats/zarr';
import { quote, stringifyJson } from '@/formats/zarr/json';
import { resolveSelection } from '@/formats/zarr/indexing/selection';
import { parentOf, relativePath } from '@/formats/zarr/paths';
import { allocate } from '@/formats/zarr/values/data-type';
import { boxesOf, grownBlock } from './blocks';
import { arraysFrom } from './open';
import { isIdentifier, type Warn } from './selecting';
import type { Transfer } from './transfer';
import { decodingOf, jsonItems, jsonText } from './values';

export interface JoinOptions {
  readonly axis?: string | undefined;
  readonly unordered: boolean;
  readonly keepFirst: boolean;
}

/** One array as each store has it, and the dimension that it grows along. */
export interface Joint {
  readonly arrays: readonly ZarrArray[];
  readonly axis: number;
}

const COMPARED_AT_ONCE = 2 ** 18;
const refusal = (message: string) => new ProblemError('invalid', message);

function dimensionOf(top: ZarrNode, arrays: readonly ZarrArray[], axis: string | undefined): string {
  if (top.kind === 'array')
    return dimensionsOf(top)[top.axisOf(/^-?\d*$/.test(axis ?? '') ? Number(axis ?? 0) : axis!)]!;
  const known = [...new Set(arrays.flatMap(dimensionsOf))];
  const names = (axis === undefined ? ['event', 'time'] : [axis, `dim_${axis}`]).filter((name) =>
    known.includes(name),
  );
  if (names.length === 1) return names[0]!;
  throw new ProblemError(
    'usage',
    `Name the dimension of ${top.label} to join along with --axis: one of ${listed(known)}.`,
  );
}

/** What the values are, apart from how they are stored. */
async function quantityOf(array: ZarrArray): Promise<string> {
  const attributes = await inheritedAttributes(array);
  if (holdsTimes(array, attributes)) {
    const { calendar } = decodeTimes(array, allocate(array.type, 0), attributes);
    return calendar.isReal ? 'times' : `times in the ${calendar.name} calendar`;
  }
  const kind = isRealValued(array) ? 'numbers' : array.dtype.endsWith('string') ? 'strings' : array.dtype;
  return attributes.units === undefined ? kind : `${kind} in ${quote(attributes.units)}`;
}

async function checkAlike(first: ZarrArray, other: ZarrArray, axis: number): Promise<void> {
  const form = (array: ZarrArray) =>
    `(${dimensionsOf(array)
      .map((name, at) => (at === axis ? name : `${name}: ${array.shape[at]!}`))
      .join(', ')})`;
  for (const [own, theirs] of [
    [form(first), form(other)],
    [await quantityOf(first), await quantityOf(other)],
  ]) {
    if (own !== theirs)
      throw refusal(
        `${other.label} holds ${theirs!}, but ${first.label} holds ${own!}. Make them agree before joining them.`,
      );
  }
}

async function areEqual(a: ZarrArray, b: ZarrArray): Promise<boolean> {
  if (a.shape.join() !== b.shape.join() || (await quantityOf(a)) !== (await quantityOf(b))) return false;
  for (const box of boxesOf(
    a.shape,
    grownBlock(
      a.shape.map(() => 1),
      a.shape,
      COMPARED_AT_ONCE,
    ),
  )) {
    const text = async (array: ZarrArray) => {
      const { data, shape } = await array.read(box);
      return jsonText(await jsonItems(array, data, await decodingOf(array), shape.at(-1) ?? 1));
    };
    if ((await text(a)) !== (await text(b))) return false;
  }
  return true;
}

/** Event numbers may start again in each run: an event is known by both. */
async function identitiesOf(array: ZarrArray, set: Coordinates): Promise<string[]> {
  const run = await findNearby(array, 'run');
  const runs =
    run && run.shape.length <= 1 && (run.dimensionNames[0] ?? set.name) === set.name
      ? await readLabels(run)
      : [];
  return Array.from({ length: lengthOf(set) }, (_, at) => `${runs[at] ?? runs[0] ?? ''}/${labelAt(set, at)}`);
}

/** Coordinates that were in order in each store must be in order when joined. */
async function checkOrder({ arrays }: Joint, warn: Warn): Promise<void> {
  let sets = await Promise.all(arrays.map(async (array) => (await readAxis(array, 0, { warn })).sets[0]));
  if (sets.every(isIdentifier)) {
    const named = sets.map(async (set, at): Promise<Coordinates> => ({
      kind: 'character',
      name: set.name,
      attributes: {},
      values: await identitiesOf(arrays[at]!, set),
    }));
    sets = await Promise.all(named);
  }
  const whole = sets.slice(1).reduce<Coordinates | undefined>((all, set) => all && joined(all, set), sets[0]);
  if (!whole || !sets.every(isOrderly) || isOrderly(whole)) return;
  throw refusal(
    `Joined, the values of ${arrays[0]!.label} would repeat or turn back. Check the order of the stores, or use --unordered.`,
  );
}

function checkEven(joints: readonly Joint[], dimension: string): void {
  const uneven = joints.find(({ arrays, axis }) => {
    const peer = joints.find((joint) => parentOf(joint.arrays[0]!.path) === parentOf(arrays[0]!.path))!;
    return arrays.some(({ shape }, at) => shape[axis] !== peer.arrays[at]!.shape[peer.axis]);
  });
  if (uneven)
    throw refusal(
      `${uneven.arrays[0]!.label} and the arrays beside it differ in length along "${dimension}" in one of the stores. "boresight zarr verify" says where.`,
    );
}

function warnOfAttributes([first, ...others]: readonly ZarrNode[], warn: Warn): void {
  const names = others.flatMap(({ attributes }) =>
    Object.keys(attributes).filter(
      (name) => stringifyJson(attributes[name]) !== stringifyJson(first!.attributes[name]),
    ),
  );
  const differing = [...new Set(names)].filter((name) => !/^(boresight_|zarr_conventions$)/.test(name));
  if (differing.length > 0)
    warn(`The stores differ in the attributes ${listed(differing)}. Those of ${first!.label} are kept.`);
}

/** The arrays that grow. Every other array must be the same in all the stores. */
export async function planJoin(
  tops: readonly ZarrNode[],
  options: JoinOptions,
  warn: Warn,
): Promise<Joint[]> {
  const stores = await Promise.all(
    tops.map(
      async (top) =>
        new Map((await arraysFrom(top)).map((array) => [relativePath(top.path, array.path), array])),
    ),
  );
  const dimension = dimensionOf(tops[0]!, [...stores[0]!.values()], options.axis);
  const joints: Joint[] = [];
  for (const path of new Set(stores.flatMap((store) => [...store.keys()]))) {
    const arrays = stores.flatMap((store) => store.get(path) ?? []);
    const [first, ...others] = arrays as [ZarrArray, ...ZarrArray[]];
    const axis = dimensionsOf(first).indexOf(dimension);
    if (axis < 0 && options.keepFirst) continue;
    const lacking = tops.find((_, at) => !stores[at]!.has(path));
    if (lacking)
      throw refusal(
        `${lacking.label} has nothing to join with ${first.label}. Remove that array from a copy of its store, or add it to the other.`,
      );
    if (dimensionsOf(first).lastIndexOf(dimension) !== axis)
      throw refusal(
        `${first.label} has "${dimension}" twice, so it cannot grow along it. Remove it from a copy of its store.`,
      );
    for (const other of others) {
      if (axis >= 0) await checkAlike(first, other, axis);
      else if (!(await areEqual(first, other))) {
        throw refusal(
          `${other.label} differs from ${first.label}, and has no dimension "${dimension}" to join along. Use --keep-first if the first is right for all.`,
        );
      }
    }
    if (axis >= 0) joints.push({ arrays, axis });
  }
  checkEven(joints, dimension);
  warnOfAttributes(tops, warn);
  for (const joint of joints)
    if (joint.arrays[0]!.name === dimension && !options.unordered) await checkOrder(joint, warn);
  return joints;
}

export function joinedShape({ arrays, axis }: Joint): number[] {
  return arrays[0]!.shape.map((size, at) =>
    at === axis ? arrays.reduce((sum, { shape }) => sum + shape[axis]!, 0) : size,
  );
}

/** Moves the arrays of the stores after the first to their places in `to`. */
export function laterTransfers({ arrays, axis }: Joint, to: ZarrArray): Transfer[] {
  let end = arrays[0]!.shape[axis]!;
  return arrays.slice(1).map((from) => {
    const offset = from.shape.map((_, at) => (at === axis ? end : 0));
    end += from.shape[axis]!;
    return { from, axes: resolveSelection([], from.shape, from.label), to, offset, recodes: true };
  });
}
