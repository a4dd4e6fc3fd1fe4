// The refined method on one subarray: whiten, search incoherently, search coherently, judge, and fit.
import type { Pointing } from '@/api/pointing/types';
import { withScratch } from '../../signal/kernels';
import { inSamples, type PointingArray, type Recording, timelineStarts } from '../array';
import type { SkyRange } from '../grid';
import type { Antennas } from './aperture';
import { Beams } from './beams';
import { findCandidates } from './candidates';
import { divideSky, type SkyCells } from './cells';
import { judgePeaks } from './judge';
import { findPeaks, LONGEST_BINS, type Search } from './peaks';
import { type Located, reportNoDirection, reportPulse, type Setting } from './report';
import { detectionThreshold } from './significance';
import { type Band, learnWhitening, whiten } from './whiten';

/** A time bin is about this share of one over the bandwidth. */
const BIN_PER_RESOLUTION = 0.7;

export interface Finding {
  readonly pointing: Pointing;
  readonly score: number;
  /** What to map: a pulse's whitened waveforms within its window, or else the whole records. */
  readonly drawn: () => Recording;
}

export class SubarrayMethod {
  readonly #array: PointingArray;
  readonly #antennas: Antennas;
  readonly #range: SkyRange;
  readonly #skies = new Map<number, SkyCells>();

  constructor(array: PointingArray, range: SkyRange) {
    this.#array = array;
    this.#antennas = { ...inSamples(array), channels: array.channels, fieldOfViewDeg: array.fieldOfViewDeg };
    this.#range = range;
  }

  /** Null if no two usable antennas see any of the sky searched. */
  point(recording: Recording): Finding | null {
    if (recording.rows.filter(Boolean).length < 2) return null;
    return withScratch(() => {
      const { search, sky, setting } = this.#listen(recording);
      const peaks = findPeaks(search, findCandidates(search.heard, sky));
      if (peaks.length === 0) return null;
      const verdict = judgePeaks(search, peaks, detectionThreshold(search.heard, sky), recording.modulated);
      const { peak } = verdict;
      if (!verdict.isPulse) {
        const pointing = reportNoDirection(search, setting, peak, verdict.doubts);
        return { pointing, score: peak.score, drawn: () => recording };
      }
      const rivals = peaks.slice(peaks.indexOf(peak) + 1);
      const { pointing, gate } = reportPulse(search, setting, peak, rivals, verdict.doubts);
      return { pointing, score: peak.score, drawn: () => this.#pulseAlone(recording, gate) };
    });
  }

  #listen(recording: Recording): { search: Search; sky: SkyCells; setting: Setting } {
    const { pairs, sampling, wavefront } = this.#array;
    const rows = recording.rows.filter((row) => row !== null);
    const filled = recording.rows.flatMap((row, at) =>
      row ? [recording.filled?.[at] ?? sampling.count] : [],
    );
    const whitening = learnWhitening(rows, recording.meanPower);
    const sky = this.#skyFor(whitening.band);
    const { starts, zeroNs } = timelineStarts(recording, sampling.stepNs);
    let next = 0;
    const heard = {
      antennas: this.#antennas,
      signals: whiten(rows, filled, whitening, 2 * LONGEST_BINS * sky.binSamples),
      rowOf: recording.rows.map((row) => (row ? next++ : -1)),
      starts: [...starts],
      duration: sampling.count + Math.max(...starts),
    };
    return {
      search: { heard, beams: new Beams(heard), range: this.#range, binSamples: sky.binSamples },
      sky,
      setting: {
        pairs,
        refractiveIndex: wavefront.refractiveIndex,
        toNs: (samples) => zeroNs + sampling.stepNs * samples,
      },
    };
  }

  /** Bins come in a few sizes only, so that the events of a run share their cells. */
  #skyFor({ width }: Band): SkyCells {
    const size = Math.floor(Math.log(Math.max(1, BIN_PER_RESOLUTION / width)) / Math.log(1.5) + 0.25);
    const binSamples = Math.round(1.5 ** size);
    if (!this.#skies.has(binSamples))
      this.#skies.set(binSamples, divideSky(this.#antennas, this.#range, binSamples));
    return this.#skies.get(binSamples)!;
  }

  #pulseAlone(recording: Recording, { window, opens }: Located['gate']): Recording {
    return withScratch(() => {
      const { signals, rowOf } = this.#listen(recording).search.heard;
      const rows = rowOf.map((row, antenna) => {
        if (row < 0) return null;
        const samples = signals
          .partsOf(row)
          .re.map((sample, at) => sample * window.height(at - opens[antenna]!));
        return samples.some((sample) => sample !== 0) ? samples : null;
      });
      return { rows, openedNs: recording.openedNs };
    });
  }
}
