import type { Header } from '@/api/holography/observation';
import { sealHologStore } from '@/datasets/holography/write-holog';
import { antennaIdsOf } from '@/science/holography/antennas';
import { mergeSurveys } from '@/science/holography/survey';
import { planUnits } from '@/science/holography/units';
import { accumulate, finishBeam } from './extraction';
import type * as Look from './look';
import { header, observation, survey } from './observation';
import { countPointing, dictionary, finishTrack, gather, sealPoint, storedMotion } from './pointing';

export const tasks = {
  'holography.header': header,
  'holography.antennaIds': (input: { header: Header; names: readonly string[]; flag: string }) =>
    antennaIdsOf(input.header, input.names, input.flag),
  'holography.survey': survey,
  'holography.mergeSurveys': mergeSurveys,
  'holography.observation': observation,
  'holography.countPointing': countPointing,
  'holography.gather': gather,
  'holography.finishTrack': finishTrack,
  'holography.storedMotion': storedMotion,
  'holography.sealPoint': sealPoint,
  'holography.dictionary': dictionary,
  'holography.units': planUnits,
  'holography.accumulate': accumulate,
  'holography.finishBeam': finishBeam,
  'holography.sealHolog': sealHologStore,
  // An extraction does not wait for the Fourier library and the Zarr layer to load.
  'holography.track': async (input: Parameters<typeof Look.track>[0]) =>
    (await import('./look')).track(input),
  'holography.beam': async (input: Parameters<typeof Look.beam>[0]) => (await import('./look')).beam(input),
};
