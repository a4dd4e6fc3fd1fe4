import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ProblemError } from '@/api/problem';
import { linksOutside } from '@/datasets/table/outside';
import { addToChecksum } from '@/formats/casa/checksum';
import { openTable } from '@/formats/casa/table';
import { corpusPath, scratchFolder, unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresight, boresightJson } from '../support/run';

const FUZZ_RUNS = Number(process.env.BORESIGHT_FUZZ_RUNS ?? 30);
const LARGEST_RUN_BYTES = 16 * 2 ** 20;

function fresh(name) {
  const folder = scratchFolder();
  unpack(`casa/${name}.tar.gz`, folder);
  return join(folder, readdirSync(folder)[0]);
}

const filesOf = (table) =>
  readdirSync(table)
    .filter((name) => /^table\.(dat|lock|f)/.test(name))
    .sort();

function expected(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof ProblemError) return error;
    throw error;
  }
}

function checksumOf(column) {
  let crc = 0;
  for (const run of column.runs()) {
    if (run.values.length > LARGEST_RUN_BYTES) throw new Error(`A run of ${run.values.length} values`);
    crc = addToChecksum(crc, column, run);
    if (column.kind === 'record') column.record(run.start);
  }
  return crc;
}

/** Each column's checksum or problem; or the problem of the whole table. Anything else is thrown. */
const readAll = (path) =>
  [expected(() => openTable(path).columns.map((column) => expected(() => checksumOf(column))))].flat();

function whileChanged(path, change, work) {
  const original = readFileSync(path);
  writeFileSync(path, change(Buffer.from(original)));
  try {
    return work();
  } finally {
    writeFileSync(path, original);
  }
}

const TABLES = [
  ['made/standard-big', '.'],
  ['made/incremental-little', '.'],
  ['made/aipsio', '.'],
  ['made/tiled-little', '.'],
  ['made/reference', 'SELECTION'],
  ['made/multi-ms', '.'],
];

describeNeeding(['corpus'], 'damaged tables', () => {
  it.each(TABLES)(
    'give the right values or name the file when one is cut or empty: %s',
    (name, inner) => {
      const table = join(fresh(name), inner);
      const sound = readAll(table);
      for (const file of filesOf(table).filter((one) => one !== 'table.lock')) {
        for (const share of [0, 0.6]) {
          const outcomes = whileChanged(
            join(table, file),
            (bytes) => bytes.subarray(0, bytes.length * share),
            () => readAll(table),
          );
          const wrong = outcomes.filter(
            (outcome, at) => outcome !== sound[at] && !outcome.message?.includes(`${file} is damaged`),
          );
          expect(wrong, `${file} cut to ${share}`).toEqual([]);
          if (file === 'table.dat')
            expect(outcomes[0].message).toMatch(share === 0 ? /is empty/ : /cut short/);
        }
      }
    },
    60_000,
  );

  it.each(TABLES)(
    'neither crash, hang nor allocate wildly under a fuzz: %s',
    (name, inner) => {
      const table = join(fresh(name), inner);
      const word = fc.constantFrom(0, 1, 2, 0x7f, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff);
      const share = fc.nat(9999).map((number) => number / 10000);
      const blow = fc.record({
        share,
        power: fc.constantFrom(1, 4),
        word: fc.oneof(word, fc.nat()),
        big: fc.boolean(),
      });
      const strike = (blows) => (bytes) => {
        for (const { share, power, word, big } of bytes.length > 4 ? blows : []) {
          bytes[big ? 'writeUInt32BE' : 'writeUInt32LE'](
            word,
            Math.floor(share ** power * (bytes.length - 4)),
          );
        }
        return bytes;
      };
      const property = fc.property(
        fc.constantFrom(...filesOf(table)),
        fc.array(blow, { minLength: 1, maxLength: 3 }),
        (file, blows) => {
          whileChanged(join(table, file), strike(blows), () => readAll(table));
        },
      );
      fc.assert(property, { numRuns: FUZZ_RUNS, unbiased: true, endOnFailure: true });
    },
    2000 * FUZZ_RUNS,
  );

  it('keep the rows that only a lost table.lock counted, with a warning', () => {
    const table = join(fresh('real/vla-tdem0003'), 'POLARIZATION');
    rmSync(join(table, 'table.lock'));
    const opened = openTable(table);
    expect([...opened.column('CORR_TYPE').numbers()]).toEqual([5, 6, 7, 8]);
    expect(opened.warnings).toEqual([expect.stringMatching(/out of date/)]);
  });

  it('show where their links leave the folder', () => {
    const table = fresh('real/lwa-sv');
    expect(linksOutside(table)).toEqual([]);
    const elsewhere = join(scratchFolder(), 'ANTENNA');
    renameSync(join(table, 'ANTENNA'), elsewhere);
    symlinkSync(elsewhere, join(table, 'ANTENNA'));
    expect(linksOutside(table)).toEqual([elsewhere]);
  });

  it('name the parent that a selection has lost', () => {
    const alone = join(scratchFolder(), 'empty/SELECTION');
    mkdirSync(alone, { recursive: true });
    cpSync(join(fresh('made/reference'), 'SELECTION'), alone, { recursive: true });
    expect(() => openTable(alone)).toThrow(/takes its rows from .*empty, which is missing/);
  });
});

describeNeeding(['corpus'], 'boresight table', () => {
  it('gives checksums, and refuses only the Dysco column, by name', async () => {
    const { rows, columns } = JSON.parse(
      readFileSync(corpusPath('casa/made/refuse-dysco.expected.json'), 'utf8'),
    ).tables['.'];
    const { status, stdout, stderr } = await boresight(
      'table',
      fresh('made/refuse-dysco'),
      '--checksums',
      '--json',
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      rows,
      columns: columns.map(({ name, crc32 = null }) => ({ name, crc32 })),
    });
    expect(stderr).toMatch(/Column DATA .* uses DyscoStMan, which is unsupported/);
  }, 60_000);

  it('shows rows of a subtable', async () => {
    const flags = ['--subtable', 'POLARIZATION', '--rows', '0:5', '--columns', 'corr_type,NUM_CORR'];
    const { cells } = await boresightJson('table', fresh('real/vla-tdem0003'), ...flags);
    expect(cells).toEqual([[{ shape: [4], values: [5, 6, 7, 8] }, { value: 4 }]]);
  }, 60_000);

  it('fails on a cut file', async () => {
    const table = fresh('real/cal-sma-gain');
    writeFileSync(join(table, 'table.f0i'), readFileSync(join(table, 'table.f0i')).subarray(0, 5000));
    expect(await boresight('table', table, '--checksums')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/table\.f0i is damaged: it is cut short/),
    });
  }, 60_000);
});
