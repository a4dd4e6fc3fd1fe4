import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readVerdicts, saveVerdict } from '@/datasets/verdicts/file';
import { scratchFolder } from '../support/files';
import { boresight, boresightJson } from '../support/run';
import { connectTo, startServer } from '../support/server';
import { smallRun } from './support';

function emptyRun(text?) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'run.zarr'));
  if (text !== undefined) writeFileSync(join(folder, 'run.verdicts.csv'), text);
  return { run: join(folder, 'run.zarr'), file: join(folder, 'run.verdicts.csv') };
}

describe('the verdicts file', () => {
  it('has a row for each run and event, and changes only what it is told to', async () => {
    const { run, file } = emptyRun();
    await saveVerdict(run, { run: 1, event: 7, verdict: 'good', note: 'clear, "sharp"' });
    await saveVerdict(run, { run: 2, event: 7, verdict: 'bad' });
    await saveVerdict(run, { run: null, event: 8, note: '=SUM(A1)' });
    await saveVerdict(run, { run: 1, event: 7, verdict: 'unsure' });
    await saveVerdict(run, { run: 2, event: 7, verdict: null });
    expect(readFileSync(file, 'utf8')).toBe(
      'run,event,verdict,note\n1,7,unsure,"clear, ""sharp"""\n,8,,\'=SUM(A1)\n',
    );
    expect(readdirSync(dirname(run))).toEqual(['run.verdicts.csv', 'run.zarr']);
  });

  it('gives back any note', async () => {
    const { run } = emptyRun();
    const notes = fc.string({ unit: fc.constantFrom(...'a é=+-@\'",;#\n\t<'), minLength: 1 });
    const comesBack = async (note) => {
      await saveVerdict(run, { run: 1, event: 1, verdict: 'good', note });
      expect((await readVerdicts(run)).verdicts).toEqual([
        { run: 1, event: 1, verdict: 'good', note: note.trim() },
      ]);
    };
    await fc.assert(fc.asyncProperty(notes, comesBack));
  });

  it('is read after a spreadsheet has saved it, and keeps the columns that were added', async () => {
    const { run, file } = emptyRun('\ufeffEvent;Run;Verdict;Who\r\n5;3;Good;Ada\r\n\r\n');
    await saveVerdict(run, { run: 3, event: 5, note: 'again' });
    expect(readFileSync(file, 'utf8')).toBe('Event,Run,Verdict,Who,note\n5,3,Good,Ada,again\n');
    expect((await readVerdicts(run)).verdicts).toEqual([
      { run: 3, event: 5, verdict: 'good', note: 'again' },
    ]);
  });

  it.each([
    ['run,event,verdict\n1,five,good\n', '"five" in the column "event" is no whole number'],
    ['run,event,verdict\n1,5,good\n1,5,bad\n', 'event 5 has two rows'],
    ['run,event,note\n1,5,"open\n1,6,x\n', 'quotes'],
  ])('is left as it is when it cannot be understood: %j', async (text, complaint) => {
    const { run, file } = emptyRun(text);
    await expect(saveVerdict(run, { run: 1, event: 9, verdict: 'good' })).rejects.toThrow(complaint);
    expect(readFileSync(file, 'utf8')).toBe(text);
  });

  it('loses nothing to two windows, one of which is killed', async () => {
    const { run } = emptyRun();
    const servers = await Promise.all([startServer([run]), startServer([run])]);
    const [lasting, doomed] = await Promise.all(servers.map(({ url }) => connectTo(url)));
    const saved = [];
    async function judge({ call }, first, count) {
      for (let event = first; event < first + count; event++) {
        expect(await call('scan.judge', { path: run, run: 1, event, verdict: 'good' })).toMatchObject({
          ok: true,
        });
        saved.push(event);
      }
    }
    try {
      void judge(doomed, 1000, Infinity);
      await judge(lasting, 0, 20);
      while (saved.length < 40) await sleep(1);
      process.kill(servers[1].pid, 'SIGKILL');
      await judge(lasting, 20, 5);
    } finally {
      await Promise.all(servers.map(({ stop }) => stop()));
    }
    expect((await readVerdicts(run)).verdicts.map(({ event }) => event)).toEqual(
      expect.arrayContaining(saved),
    );
  });
});

describe('the verdict command', () => {
  it('finds the run of an event, and refuses one that does not exist', async () => {
    const run = await smallRun(join(scratchFolder(), 'run.zarr'), '--events', 2, '--run', 12);
    await boresightJson('verdict', run, '--event', 2, '--set', 'Bad', '--note', 'carrier');
    const { verdicts } = await boresightJson('verdict', run, '--event', '12/2', '--note', '');
    expect(verdicts).toEqual([{ run: 12, event: 2, verdict: 'bad', note: '' }]);
    expect((await boresight('verdict', run, '--event', 3, '--set', 'good')).stderr).toContain(
      'has no event 3',
    );
  });
});
