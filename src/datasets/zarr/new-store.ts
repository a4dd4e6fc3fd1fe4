import { mkdir } from 'node:fs/promises';
import { ProblemError } from '@/api/problem';
import { findNode, type ZarrNode } from '@/formats/zarr';
import { exists } from '../locations';
import { type FileOutput, writeSingleFile, writeStore } from '../output';
import { recogniseDataset } from '../registry';
import { COMPLETE } from './open';

type Fill = (folder: string) => Promise<{ root: ZarrNode; isComplete: boolean }>;

async function fillAndSeal(folder: string, fill: Fill): Promise<void> {
  const { root, isComplete } = await fill(folder);
  await root.setAttributes({ [COMPLETE]: isComplete || undefined });
  if (root.kind === 'group') await root.consolidate();
}

/** Writes a folder, or a zip if `out` ends in .zip. It replaces only a plain Zarr store, or one of its source's kind. */
export async function writeNewStore(output: FileOutput, fill: Fill): Promise<void> {
  const { out, overwrite, inputs } = output;
  const [isZip, replaces] = [/\.zip$/i.test(out), overwrite && (await exists(out))];
  const earlier = replaces ? await recogniseDataset(out) : null;
  const isPlain = earlier === 'zarr' && (await findNode(out)) !== null;
  const kind = isPlain ? 'zarr' : ((await recogniseDataset(inputs[0]!)) ?? 'zarr');
  // `writeStore` makes this check of a folder, but takes a folder of stores for one.
  if (earlier === 'zarr' ? !isPlain : replaces && isZip && earlier !== kind) {
    throw new ProblemError(
      'exists',
      `${out} exists and is not a store of the same kind, so --overwrite will not replace it. Choose another name.`,
    );
  }
  if (!isZip) return writeStore({ ...output, kind, options: {} }, (folder) => fillAndSeal(folder, fill));
  await writeSingleFile(output, async (partial) => {
    // Workers cannot share one zip, so the store is made as a folder first.
    const folder = `${partial}.folder`;
    await mkdir(folder);
    await fillAndSeal(folder, fill);
    await (await import('@/formats/zarr/stores/write-zip')).writeZip(folder, partial, output.signal);
  });
}
