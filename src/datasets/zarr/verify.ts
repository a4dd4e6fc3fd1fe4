import { ProblemError } from '@/api/problem';
import type { Finding } from '@/api/zarr/types';
import type { ZarrArray, ZarrGroup, ZarrNode } from '@/formats/zarr';
import { gridCounts, gridIndices } from '@/formats/zarr/indexing/grid';
import { resolveSelection } from '@/formats/zarr/indexing/selection';
import { isLitter, joinPath } from '@/formats/zarr/paths';
import { presentCells } from '@/formats/zarr/storage';
import { product } from '@/formats/zarr/values/data-type';
import { JOURNAL } from './in-place';
import { asItIsNow } from './open';
import { childrenOf, staleIn } from './tree';

export interface CellReport {
  readonly read: number;
  /** By key, how many chunks are absent: in a shard, it may be some of them. */
  readonly absent: [chunk: string, count: number][];
  readonly damaged: Finding[];
}

const finding = (kind: Finding['kind'], node: string, message: string): Finding => ({
  kind,
  node,
  chunk: null,
  message,
});

/** Reads and decodes every chunk of some cells of the grid. */
export async function checkCells(
  array: ZarrArray,
  cells: readonly (readonly number[])[],
): Promise<CellReport> {
  const { grid, metadata, shape, label } = array;
  const report = { read: 0, absent: new Array<[string, number]>(), damaged: new Array<Finding>() };
  for (const cell of cells) {
    const box = cell.map((at, axis) => ({
      start: at * metadata.gridShape[axis]!,
      stop: (at + 1) * metadata.gridShape[axis]!,
    }));
    let absent = 0;
    try {
      await grid.read(grid.visits(resolveSelection(box, shape, label)), (_, data) =>
        data ? report.read++ : absent++,
      );
    } catch (error) {
      if (!(error instanceof ProblemError) || error.kind === 'system') throw error;
      report.damaged.push({ ...finding('damaged', array.path, error.message), chunk: grid.nameOf(cell) });
    }
    if (absent > 0) report.absent.push([grid.nameOf(cell), absent]);
  }
  return report;
}

function unevenDimensions(group: ZarrGroup, arrays: readonly ZarrArray[]): Finding[] {
  const first = new Map<string | null, { array: ZarrArray; length: number }>();
  return arrays.flatMap((array) =>
    array.dimensionNames.flatMap((name, axis) => {
      const [length, earlier] = [array.shape[axis]!, first.get(name)];
      if (!earlier) first.set(name, { array, length });
      if (name === null || !earlier || earlier.length === length) return [];
      return finding(
        'inconsistent',
        array.path,
        `${group.label}: "${name}" is ${earlier.length} long in ${earlier.array.name}, but ${length} long in ${array.name}.`,
      );
    }),
  );
}

/** Folders that hold chunks or attributes but no metadata: a copy that stopped early. */
async function orphans({ store, path, format }: ZarrGroup, known: ReadonlySet<string>): Promise<Finding[]> {
  const found: Finding[] = [];
  for (const { name, isFolder } of format === '3-draft' ? [] : ((await store.list?.(path)) ?? [])) {
    const folder = joinPath(path, name);
    if (!isFolder || isLitter(name) || known.has(folder)) continue;
    if ((await store.list?.(folder))?.some((entry) => /^(c|\.zattrs|\d[\d.]*)$/.test(entry.name))) {
      found.push(
        finding(
          'missing',
          folder,
          `${store.location}: /${folder} holds chunks or attributes, but its metadata are missing.`,
        ),
      );
    }
  }
  return found;
}

/** What is wrong with the metadata, and the arrays whose chunks can be checked. */
export async function surveyNodes(top: ZarrNode): Promise<{ arrays: ZarrArray[]; findings: Finding[] }> {
  const [arrays, findings]: [ZarrArray[], Finding[]] = [[], []];
  const paths = new Set([top.path]);
  const visit = async (node: ZarrNode) => {
    if (node.kind === 'array') return void arrays.push(node);
    const children = await childrenOf(node);
    for (const { path } of children) paths.add(path);
    findings.push(
      ...unevenDimensions(
        node,
        children.filter((child) => child.kind === 'array'),
      ),
      ...(await orphans(node, paths)),
    );
    for (const child of children) {
      if (child.kind === 'broken') findings.push(finding('unreadable', child.path, child.problem));
      else await visit(child);
    }
  };
  await visit(top);
  const { store } = top;
  for (const path of ((await staleIn(top)) ?? []).map((stale) => joinPath(top.path, stale))) {
    const message = paths.has(path)
      ? 'differs from the consolidated metadata. Run "boresight zarr consolidate"'
      : 'is in the consolidated metadata, but not in the store';
    findings.push(
      finding(paths.has(path) ? 'stale' : 'missing', path, `${store.location}: /${path} ${message}.`),
    );
  }
  if (await store.size?.(JOURNAL)) {
    findings.push(
      finding(
        'inconsistent',
        '',
        `${store.location}: an append or a resize was interrupted. Run it again, or "boresight zarr consolidate".`,
      ),
    );
  }
  return { arrays, findings };
}

const [BATCH_BYTES, BATCH_CELLS] = [16 * 2 ** 20, 256];

function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** The cells to read. Where the store can be listed, absent ones are counted without visiting each. */
export async function planCheck(
  listed: ZarrArray,
  mostNamed: number,
): Promise<{ batches: Iterable<number[][]>; absent: number; firstAbsent: string[] }> {
  const array = await asItIsNow(listed);
  const { grid, shape, metadata, store, type } = array;
  await grid.open();
  const counts = gridCounts(shape, metadata.gridShape);
  const size = Math.min(BATCH_CELLS, BATCH_BYTES / (product(metadata.gridShape) * (type.itemBytes ?? 8)));
  if (!('list' in store))
    return { batches: inBatches(gridIndices(counts), size), absent: 0, firstAbsent: [] };
  const present = new Map((await presentCells(array)).map(({ cell }) => [grid.nameOf(cell), cell]));
  const firstAbsent: string[] = [];
  for (const cell of gridIndices(counts)) {
    if (!present.has(grid.nameOf(cell)) && firstAbsent.push(grid.nameOf(cell)) >= mostNamed) break;
  }
  return { batches: inBatches(present.values(), size), absent: product(counts) - present.size, firstAbsent };
}
