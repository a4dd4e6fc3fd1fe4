import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { findingsOf } from '@/api/import/quality';
import { createEventsWriter } from '@/datasets/events/writer';
import { spectrumEstimator } from '@/science/quality/levels';
import { corpusPath, scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { readStore } from './support';

const findings = ({ channels }) =>
  Object.fromEntries(
    channels.flatMap((one) =>
      findingsOf(one)
        .slice(0, 1)
        .map((finding) => [one.channel, finding]),
    ),
  );

it("puts a tone's power at its frequency", () => {
  const tone = Float32Array.from({ length: 1000 }, (_, at) => 3 * Math.sin(2 * Math.PI * 0.125 * at));
  const power = new Float64Array(257);
  spectrumEstimator(1000, 0.5)(tone, power);
  const stepMhz = 2000 / 512;
  expect(power.indexOf(Math.max(...power)) * stepMhz).toBe(250);
  expect(power.reduce((sum, density) => sum + density * stepMhz, 0)).toBeCloseTo(3 ** 2 / 2, 3);
});

describe('a vertically polarised pulser that goes round the array', () => {
  const folder = scratchFolder();
  const clean = join(folder, 'clean.zarr');
  beforeAll(() =>
    boresightJson(
      'simulate',
      '--events',
      48,
      '--samples',
      256,
      '--snr',
      12,
      '--pol-angle',
      90,
      '--position-error',
      0.01,
      '--out',
      clean,
    ),
  );

  /** A copy of the run with its rows changed: `change` gets them by label. */
  async function rewired(name, change) {
    const {
      events,
      channels,
      headers,
      sampling: { count },
    } = await readStore(clean);
    const writer = await createEventsWriter(join(folder, name), {
      instrument: events.instrument,
      dtype: 'float32',
      unit: null,
      attributes: {},
    });
    for (const [index, header] of headers.entries()) {
      const { samples } = await events.read(index);
      const rows = Object.fromEntries(
        channels.map(({ label }, at) => [label, samples.slice(at * count, (at + 1) * count)]),
      );
      const changed = { ...rows, ...change(rows) };
      channels.forEach(({ label }, at) => samples.set(changed[label], at * count));
      await writer.append({ header, samples });
    }
    await writer.finish();
    return boresightJson('quality', join(folder, name));
  }

  it('shows each fault that was put in, and no other', async () => {
    const swap = (rows, a, b) => ({ [a]: rows[b], [b]: rows[a] });
    const report = await rewired('faults.zarr', (rows) => {
      const rail = 0.3 * Math.max(...rows['320H']);
      return {
        ...swap(rows, '103V', '403V'),
        ...swap(rows, '207V', '219V'),
        ...swap(rows, '311V', '311H'),
        ...swap(rows, '414V', '415V'),
        '222V': rows['222V'].map((sample) => -sample),
        '105H': rows['105H'].map(() => 0),
        '106H': rows['106H'].map(() => NaN),
        '107H': rows['107H'].map((sample) => 5 * sample),
        '320H': rows['320H'].map((sample) => Math.max(-rail, Math.min(rail, sample))),
      };
    });
    expect(findings(report)).toEqual({
      ...{ '103V': 'carries 403V', '403V': 'carries 103V', '207V': 'carries 219V', '219V': 'carries 207V' },
      ...{
        '311H': 'carries 311V',
        '311V': 'misses the pulse',
        '414V': 'carries 415V',
        '415V': 'carries 414V',
      },
      ...{ '222V': 'inverted', '105H': 'dead', '106H': 'no data', '107H': 'noisy', '320H': 'saturated' },
    });
    expect(report).toMatchObject({ events: 48, pulserEvents: 48, doubt: null });
  });

  it('doubts a map that is wrong throughout', async () => {
    const report = await rewired('shuffled.zarr', (rows) => {
      const labels = Object.keys(rows);
      return Object.fromEntries(labels.map((label, at) => [label, rows[labels[(at * 37) % labels.length]]]));
    });
    expect(report.doubt).toMatch(/Check the channel map/);
  });

  it('finds nothing in noise', async () => {
    await boresightJson(
      'simulate',
      '--events',
      10,
      '--samples',
      256,
      '--snr',
      0,
      '--out',
      join(folder, 'noise.zarr'),
    );
    const report = await boresightJson('quality', join(folder, 'noise.zarr'), '--source-direction', '0,90');
    expect([report.pulserEvents, findings(report)]).toEqual([0, {}]);
  });
});

describeNeeding(['corpus'], "RNO-G's pulser", () => {
  it('shows the 5 ns between the two strings that the published geometry lacks', async () => {
    const [rnog, out] = [corpusPath('pulse/rnog'), join(scratchFolder(), 'run.zarr')];
    await boresightJson(
      'import',
      join(rnog, 'pulser_data_21.root'),
      '--geometry',
      join(rnog, 'station21-channels.csv'),
      '--refractive-index',
      1.74,
      '--channels',
      '0,1,2,3,9,10',
      '--out',
      out,
    );
    const report = await boresightJson('quality', out, '--source-position', '-33.648,-0.802,-92.370');
    expect(findings(report)).toEqual({ 9: 'mistimed', 10: 'mistimed' });
    expect(Math.abs(report.channels[4].offsetNs)).toBeCloseTo(5, 0);
  });
});
