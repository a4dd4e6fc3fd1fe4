import { CELL_BEAMWIDTHS } from '@/api/holography/observation';
import type { BeamOptions } from '@/api/holography/options';
import type { BeamView, Raster } from '@/api/holography/types';
import { LIGHT_M_PER_S } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import type { BeamKey } from '@/datasets/holography/layout';
import { beamKeys, readBeam } from '@/datasets/holography/read-holog';
import { readTrack } from '@/datasets/holography/read-point';
import { median } from '@/science/fit/statistics';
import { parallelHands } from '@/science/holography/bands';
import { quickLook } from '@/science/holography/quick-look';
import { orderedTrack } from '@/science/holography/track';

const MOST_SHOWN_SAMPLES = 40_000;

export async function track({ path, antenna }: { path: string; antenna: string }): Promise<Raster> {
  const { time, lm } = orderedTrack(await readTrack(path, antenna));
  const stride = Math.ceil(time.length / MOST_SHOWN_SAMPLES);
  return {
    time: time.filter((_, at) => at % stride === 0),
    lm: lm.filter((_, at) => (at >> 1) % stride === 0),
  };
}

function notHeld(path: string, what: string, held: readonly (string | number)[]): ProblemError {
  return new ProblemError('usage', `${path} has no ${what}. Choose from: ${[...new Set(held)].join(', ')}.`);
}

async function chooseBeam(path: string, wanted: BeamOptions): Promise<BeamKey> {
  let keys = await beamKeys(path);
  for (const part of ['antenna', 'ddi', 'map'] as const) {
    const value = wanted[part]?.toString().toLowerCase();
    const matching = keys.filter((key) => value === undefined || String(key[part]).toLowerCase() === value);
    if (matching.length === 0)
      throw notHeld(
        path,
        `such beam with ${part} ${wanted[part]!}`,
        keys.map((key) => key[part]),
      );
    keys = matching;
  }
  return keys[0]!;
}

export async function beam({ path, ...options }: BeamOptions & { path: string }): Promise<BeamView> {
  const key = await chooseBeam(path, options);
  const read = await readBeam(path, key);
  const { pol, channel, removePlane } = options;
  const pols = pol === undefined ? parallelHands(read.pols) : [read.pols.indexOf(pol.toUpperCase())];
  if (pols.includes(-1)) throw notHeld(path, `correlation ${pol!}`, read.pols);
  const all = [...read.frequenciesHz.keys()];
  if (channel !== undefined && channel >= all.length)
    throw notHeld(path, `channel ${channel}`, [`0 to ${all.length - 1}`]);
  const diameterM = (CELL_BEAMWIDTHS * LIGHT_M_PER_S) / median(read.frequenciesHz) / read.cellRad;
  const look = quickLook(read, {
    pols,
    channels: channel === undefined ? all : [channel],
    diameterM,
    removePlane,
  });
  if (!look) {
    throw new ProblemError(
      'invalid',
      `${path}: every sample of ${key.antenna} is flagged in this correlation and channel. Choose another.`,
    );
  }
  return { ...key, ...look, time: read.time, lm: read.lm, pols: pols.map((at) => read.pols[at]!), diameterM };
}
