import { open, writeFile } from 'node:fs/promises';
import type { CalibrationOverview, PairDelays } from '@/api/calibration/report';
import type { Calibration } from '@/api/calibration/types';
import { csvLine } from '@/api/csv';
import { geometryCsv } from '@/datasets/calibration/geometry-csv';
import { openCalibration } from '@/datasets/calibration/read';
import { stampOf } from '@/datasets/locations';
import { pairDelaysOf, pairsByPulse } from '@/science/calibration/pairs';
import { pulseReports, reportOf } from '@/science/calibration/report';
import { cached } from '../cache';

/** The screen asks many things of one calibration, so the last is kept. */
const read = cached(1, async (store: { path: string; stamp: string }) =>
  (await openCalibration(store.path)).whole(),
);

export async function storedCalibration(path: string): Promise<Calibration> {
  return read({ path, stamp: await stampOf(path) });
}

export async function overviewOf({ path }: { path: string }): Promise<CalibrationOverview> {
  const store = await openCalibration(path);
  const calibration = await storedCalibration(path);
  return {
    ...reportOf(calibration),
    pulses: pulseReports(calibration),
    sources: await store.sources(),
    options: store.options,
  };
}

export async function pairsOf({
  path,
  pol,
  channel,
}: {
  path: string;
  pol: string | null;
  channel?: string | undefined;
}): Promise<PairDelays> {
  const calibration = await storedCalibration(path);
  const focus = calibration.measurement.channels.findIndex(({ label }) => label === channel);
  return pairDelaysOf(calibration, pol, focus < 0 ? null : focus);
}

const DELAY_TITLES = [
  'event',
  'channel_a',
  'channel_b',
  'measured_ns',
  'sigma_ns',
  'expected_before_ns',
  'expected_after_ns',
  'residual_ns',
  'correlation',
  'status',
];

/** To a femtosecond, which keeps the file half the size. */
const rounded = (value: number) => Math.round(value * 1e6) / 1e6;

async function writeDelays(calibration: Calibration, file: string): Promise<number> {
  const { pulses, channels } = calibration.measurement;
  const handle = await open(file, 'w');
  let rows = 0;
  try {
    await handle.appendFile(csvLine(DELAY_TITLES));
    for (const pairs of pairsByPulse(calibration)) {
      const lines = pairs.map(
        ({ pulse, a, b, measuredNs, sigmaNs, expectedNs: { before, after }, correlation, verdict }) => {
          const numbers = [measuredNs, sigmaNs, before, after, measuredNs - after, correlation].map(rounded);
          return csvLine([pulses[pulse]!.label, channels[a]!.label, channels[b]!.label, ...numbers, verdict]);
        },
      );
      await handle.appendFile(lines.join(''));
      rows += lines.length;
    }
  } finally {
    await handle.close();
  }
  return rows;
}

/** Gives the number of rows. */
export async function exportTable({
  path,
  table,
  file,
}: {
  path: string;
  table: 'geometry' | 'delays';
  file: string;
}): Promise<number> {
  if (table === 'delays') return writeDelays(await storedCalibration(path), file);
  const { survey, solutions } = await (await openCalibration(path)).channels();
  await writeFile(file, geometryCsv(survey, solutions));
  return survey.length;
}
