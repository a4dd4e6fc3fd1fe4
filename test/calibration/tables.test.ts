import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openCalibration } from '@/datasets/calibration/read';
import { measurementFromTable } from '@/workers/calibration/from-table';
import { scratchFolder } from '../support/files';
import { fit } from './campaign';

const folder = scratchFolder();

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const geometry = file('survey.csv', 'antenna,x,y,z,cable_delay_ns\n1,0,0,0,10\n2,0,0,3,20\n');
const sources = file('sites.csv', 'site,phi_deg,theta_deg\nflat,0,90\nlow,0,120\n');
const read = async (text, options = { sources }) =>
  measurementFromTable({ delays: file('delays.csv', text), options: { geometry, ...options } });
const delayOf = ({ measurement }) => fit(measurement, { axes: ['delay'], fixed: new Set([0]) }).channels[1];

describe('a table of delays', () => {
  it('means arrival at a less arrival at b, cables included', async () => {
    // From 30° below the horizon the pulse reaches the upper antenna 1.5 m, or 5.00346 ns, later.
    const upper = delayOf(
      await read('site,ant_a,ant_b,delay_ns,sigma_ns\nlow,2,1,17.00346,0.1\nflat,1,2,-12,0.1\n'),
    );
    expect(upper.delay).toBeCloseTo(22, 4);
    expect(upper.delayError).toBeCloseTo(0.1 / Math.SQRT2, 6);
  });

  it('takes its errors from the scatter when it states none, and gives none when nothing shows them', async () => {
    const source = { sourceDirection: [0, 90] };
    expect(delayOf(await read('a;b;delay (ps)\n2;1;12100\n2;1;11900\n', source)).delayError).toBeCloseTo(
      0.1,
      1,
    );
    expect(delayOf(await read('a,b,delay\n2,1,12\n', source)).delayError).toBeNaN();
  });

  it('warns of a column of errors that it does not understand', async () => {
    const { warnings } = await read('site,a,b,delay,weight\nflat,2,1,12,4\n');
    expect(warnings).toEqual([expect.stringContaining('"weight" is not used')]);
  });

  it.each([
    ['flat,1,7,1,0.1', /line 2, column 3 .*no antenna "7"/],
    ['high,1,2,1,0.1', /line 2, column 1 .*no site "high"/],
    ['flat,1,1,1,0.1', /paired with itself/],
    ['flat,1,2,1,0', /sigma must be above 0/],
    ['flat,1,2,,0.1', /line 2, column 4/],
  ])('refuses the row %s', async (row, message) => {
    await expect(read(`site,ant_a,ant_b,delay_ns,sigma_ns\n${row}\n`)).rejects.toThrow(message);
  });

  it('asks for sources that it was not given', async () => {
    await expect(read('a,b,delay\n2,1,12\n', {})).rejects.toThrow(/no known sources.*--sources/);
  });
});

it('opens a calibration of format version 1', async () => {
  const { measurement, solution } = await (
    await openCalibration('test/fixtures/formats/calibration-v1.zarr')
  ).whole();
  expect(measurement.pulses.map(({ label }) => label)).toEqual(['low', 'flat']);
  expect([...measurement.timings.ns]).toEqual([17.00346, -12]);
  expect(measurement.channels[1]).toMatchObject({ label: '2', positionM: [0, 0, 3], delayNs: 20 });
  expect(solution.channels.map(({ verdict }) => verdict)).toEqual(['fixed', 'fitted']);
  expect(solution.channels[1].delayNs).toBeCloseTo(22, 4);
});
