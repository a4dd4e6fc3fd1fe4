import { expect, it } from 'vitest';
import { COMPRESSORS } from '@/api/zarr/compressors';
import { createCopy } from '@/datasets/zarr/copy';
import { planRead, readBlock, readBlocks } from '@/datasets/zarr/read';
import { blocksOf, moveBlock } from '@/datasets/zarr/transfer';
import { openArray } from '@/formats/zarr';
import { python } from '../support/environment';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { jsonFrom, runProgram } from '../support/run';

const COUNT = Number(process.env.BORESIGHT_FUZZ_RUNS ?? 40);
const SEED = Number(process.env.BORESIGHT_FUZZ_SEED ?? 0);
const quiet = () => undefined;

/** As `zarr read --json` does, in small blocks. */
async function read(array, select?) {
  const plan = await planRead(array, { select, decode: false }, quiet);
  const parts = [];
  for (const block of readBlocks(plan, 500, 'json')) parts.push((await readBlock(array, block)).text);
  return { shape: plan.head.shape, values: JSON.parse(`[${parts.join()}]`) };
}

async function copy(array, options) {
  const [transfer] = (await createCopy(array, `${array.store.location}-copy`, options, quiet)).transfers;
  for (const block of blocksOf(transfer)) await moveBlock(array, transfer.to, block);
}

describeNeeding(['python'], 'arrays of random types and layouts from zarr-python', () => {
  it(
    'are read and selected from, and read back once copied and appended to',
    { timeout: 3000 * COUNT },
    async () => {
      const folder = scratchFolder();
      const run = async (task) =>
        jsonFrom(
          await runProgram(python, ['-W', 'ignore', 'test/zarr/random_arrays.py', task, folder, COUNT, SEED]),
        );
      const cases = await run('write');
      expect(cases).toHaveLength(COUNT);
      for (const [at, { path, select, whole, selected }] of cases.entries()) {
        const array = await openArray(path, { mode: 'update' });
        expect.soft(await read(array), path).toEqual(whole);
        expect.soft(await read(array, select), `${path} [${select}]`).toEqual(selected);
        await copy(array, { select, format: at % 2 ? '2' : '3', codec: COMPRESSORS[at % 11] });
        if (array.shape.length > 0 && array.size > 0)
          await array.append((await array.read([{ step: -1 }])).data);
      }
      expect(await run('check')).toEqual([]);
    },
  );
});
