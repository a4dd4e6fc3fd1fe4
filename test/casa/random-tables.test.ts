import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openTable } from '@/formats/casa/table';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { runPython } from '../support/run';
import { checksumsOf } from './checksums';

const COUNT = Number(process.env.BORESIGHT_FUZZ_RUNS ?? 40);
const SEED = Number(process.env.BORESIGHT_FUZZ_SEED ?? 0);

describeNeeding(['python'], 'tables of random types and storage, edited by casacore', () => {
  it('hold the values that casacore reads', { timeout: 3000 * COUNT }, async () => {
    const script = readFileSync('test/casa/random_tables.py', 'utf8');
    const cases = await runPython(script, scratchFolder(), COUNT, SEED);
    expect(cases.length).toBeGreaterThan(0.8 * COUNT);
    for (const { path, rows, checksums } of cases) {
      const table = openTable(path);
      expect.soft([table.rows, table.columns.length], path).toEqual([rows, Object.keys(checksums).length]);
      for (const [name, crc] of Object.entries(checksums))
        expect.soft(checksumsOf(table.column(name)), `${path} ${name}`).toEqual([crc, crc]);
    }
  });
});
