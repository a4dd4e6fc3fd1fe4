import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { beforeAll, describe, expect, it } from 'vitest';
import { option, readOption } from '@/api/options';
import { filterValue } from '@/api/scan/query';
import { openEvents } from '@/datasets/events/open';
import { CHUNK_ROWS } from '@/datasets/scan/layout';
import { saveVerdict } from '@/datasets/verdicts/file';
import { scratchFolder } from '../support/files';
import { boresight, boresightJson } from '../support/run';
import { madeUpScan, QUICK, smallRun } from './support';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const eventsOf = ({ results }) => results.map(({ event }) => event);

describe('a test of --where', () => {
  const read = (text) => readOption(option(filterValue, { help: '' }), text);

  it.each([
    ['snr=5:', { column: 'snr', min: 5, max: null }],
    ['Phi_Error=:0.1', { column: 'phiError', min: null, max: 0.1 }],
    ['run=7', { column: 'run', min: 7, max: 7 }],
    ['phi=350:10', { column: 'phi', min: 350, max: 10 }],
    ['verdict=good+none', { column: 'verdict', words: ['good', 'none'] }],
  ])('reads %s', (text, value) => expect(read(text)).toEqual({ ok: true, value }));

  it.each(['snr=9:5', 'snr=high', 'snr', 'snr=1:2:3', 'colour=red', 'verdict='])('refuses %s', (text) => {
    expect(read(text).ok).toBe(false);
  });
});

it('refuses a scan whose results name a run that it does not list', async () => {
  const scan = await madeUpScan(at('unlisted.zarr'), 3, { input: (row) => row >> 1 });
  expect(await boresight('review', scan)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/unlisted\.zarr has results of a run that .* does not list/),
  });
});

describe('review of a scan of several chunks', () => {
  const ROWS = CHUNK_ROWS + 100;
  const scan = at('large.zarr');
  const review = (...flags) => boresightJson('review', scan, '--workers', 1, ...flags);

  beforeAll(() =>
    madeUpScan(scan, ROWS, {
      phi: (row) => row % 360,
      snr: (row) => (row % 2 ? NaN : row),
      time: (row) => 1e9 + row / 4,
      detected: (row) => Number(row % 2 === 0),
      residual: (row) => (row < 100 ? row + 1 : NaN),
      trigger: (row) => (row % 3 ? 'radio' : 'force'),
      problem: (row) => (row === 5 ? 'A chunk is cut.' : ''),
    }),
  );

  it('sorts and filters across them', async () => {
    // 16,200 is 45 turns of 360.
    const found = await review('--where', 'phi=358:2,status=detected', '--sort', '-snr', '--limit', 4);
    expect([eventsOf(found), found.total]).toEqual([[16_202, 16_200, 16_198, 15_842], 2 + 45 * 3]);
  });

  it('takes the selecting options', async () => {
    const flags = [
      '--trigger',
      'FORCE',
      '--subsecond',
      '0.2:0.3',
      '--time',
      `${1e9}:${1e9 + 10}`,
      '--events',
      '10:99',
    ];
    expect(eventsOf(await review(...flags))).toEqual([21, 33]);
  });

  it('counts each status, and gives the quantiles of the residual', async () => {
    expect(await review('--limit', 0)).toMatchObject({
      counts: { detected: ROWS / 2, 'no pulse': ROWS / 2 - 1, damaged: 1 },
      residual: { count: 100, median: 50.5, p68: expect.closeTo(68.32), p95: expect.closeTo(95.05) },
    });
  });

  it('calls a missing chunk damage, not a lack of results', async () => {
    rmSync(join(scan, 'snr/c/1'));
    expect(await boresight('review', scan)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"snr" is missing'),
    });
  });
});

describe('saving a selection', () => {
  const MARKUP = '<img src=x onerror=alert(1)>';
  const runs = [at(`${MARKUP}.zarr`), at('b.zarr')];
  const scan = at('scan.zarr');
  const save = (out, ...flags) =>
    boresightJson('review', scan, '--where', 'verdict=good', '--out', at(out), ...flags);

  beforeAll(async () => {
    await Promise.all(runs.map((run, at) => smallRun(run, '--events', 4, '--run', at + 1, '--seed', at)));
    await boresightJson('scan', ...runs, ...QUICK, '--out', scan);
    await saveVerdict(runs[0], { run: 1, event: 2, verdict: 'good', note: '=HYPERLINK("x")' });
    await saveVerdict(runs[0], { run: 1, event: 3, verdict: 'bad' });
    await saveVerdict(runs[1], { run: 2, event: 3, verdict: 'good', note: `</td><script>alert(1)</script>` });
  });

  it('writes CSV in which a note is no formula', async () => {
    await save('good.csv', '--pol', 'v');
    const { data } = Papa.parse(readFileSync(at('good.csv'), 'utf8'), { header: true, skipEmptyLines: true });
    expect(data).toMatchObject([
      { run: '1', event: '2', pol: 'V', note: `'=HYPERLINK("x")` },
      { run: '2', event: '3', pol: 'V', dataset: 'b.zarr' },
    ]);
  });

  it('writes an event list that selects the same events again', async () => {
    await save('list.csv', '--as', 'event-list');
    expect(readFileSync(at('list.csv'), 'utf8')).toBe('run,event\n1,2\n2,3\n');
    const again = await boresightJson(
      'scan',
      ...runs,
      ...QUICK,
      '--pol',
      'H',
      '--event-list',
      at('list.csv'),
    );
    expect(eventsOf(again)).toEqual([2, 3]);
  });

  it('writes an events store with the very same samples', async () => {
    expect(await save('good.zarr')).toMatchObject({ events: 2 });
    const [saved, source] = await Promise.all([at('good.zarr'), runs[1]].map((path) => openEvents(path)));
    expect(await saved.read(1)).toEqual(await source.read(2));
    expect(saved.instrument).toEqual(source.instrument);
    expect(await saved.headers()).toMatchObject({ run: Float64Array.of(1, 2), event: Float64Array.of(2, 3) });
  });

  it('writes a report that stands alone, in which names and notes are text', async () => {
    await save('report.html');
    const page = readFileSync(at('report.html'), 'utf8');
    expect(page.match(/<svg/g)).toHaveLength(5);
    expect(page).toContain('4 of 16');
    expect(page).toContain('&#60;/td&#62;&#60;script&#62;');
    expect(page).toContain('&#60;img src=x');
    expect(page).not.toMatch(/<(script|img|link|iframe)|href=/);
  });

  it('never replaces the verdicts', async () => {
    const refusal = await boresight('review', scan, '--out', at('b.verdicts.csv'), '--overwrite');
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining('overlaps the input') });
  });

  it('refuses events that are no longer those scanned', async () => {
    renameSync(runs[1], at('old.zarr'));
    await smallRun(runs[1], '--events', 4, '--run', 7);
    await expect(save('stale.zarr')).rejects.toThrow('no longer holds the events');
  });
});
