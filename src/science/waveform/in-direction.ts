import type { CoherentSums, PolarisedSum } from '@/api/events/coherent-sum';
import type { Channel, Direction, Sampling } from '@/api/events/types';
import { arrivalNs, sourceToward, type Wavefront } from '../geometry/delays';
import { sees } from '../geometry/masks';
import { polarisationsOf } from '../geometry/pairs';
import { norm, subtract } from '../geometry/vectors';
import { type AlignedRecord, commonAxis, sumCoherently } from './coherent-sum';
import type { Dispersion } from './dispersion';
import { measurePulse } from './pulse';
import { stokesOf } from './stokes';

/** Phase centres of H and V this near each other are taken for one antenna, whatever their labels. */
const SAME_ANTENNA_M = 0.3;
const APART =
  'H and V are separate antennas, whose gains and phases may differ: the polarisation is only a guide.';

export interface SumInput {
  readonly channels: readonly Channel[];
  readonly sampling: Sampling;
  /** By channel index, the filtered samples of the selected channels that are not faulty. */
  readonly rows: ReadonlyMap<number, Float32Array>;
  readonly startNs: Float64Array;
  readonly wavefront: Wavefront;
  readonly fieldOfViewDeg: number;
  readonly dispersionOf: (pol: string | null) => Dispersion | null;
}

type Member = AlignedRecord & { readonly channel: Channel };

/** Per channel, how long after passing the origin a pulse from the direction is recorded, cables included. */
export function lagsNs(channels: readonly Channel[], direction: Direction, wavefront: Wavefront): number[] {
  const source = sourceToward(direction, wavefront);
  const at = (positionM: Channel['positionM']) => arrivalNs(positionM, source, wavefront.refractiveIndex);
  return channels.map(({ positionM, delayNs }) => at(positionM) - at(wavefront.originM) + delayNs);
}

function membersSeeing(input: SumInput, direction: Direction): Member[] {
  const { channels, sampling, startNs } = input;
  const lags = lagsNs(channels, direction, input.wavefront);
  return [...input.rows]
    .filter(([index]) => sees(channels[index]!, direction.phiDeg, input.fieldOfViewDeg))
    .map(([index, samples]) => ({
      channel: channels[index]!,
      samples,
      firstNs: startNs[index]! + sampling.firstNs - lags[index]!,
    }));
}

function areOneAntenna({ channel: a }: Member, { channel: b }: Member): boolean {
  return a.antenna === b.antenna || norm(subtract(a.positionM, b.positionM)) < SAME_ANTENNA_M;
}

function sumsOf(members: readonly Member[], input: SumInput): CoherentSums {
  const axis = commonAxis(members, input.sampling.stepNs);
  const sumOf = (group: Member[]) => sumCoherently(group, axis, input.dispersionOf(group[0]!.channel.pol));
  const groups = polarisationsOf(members.map(({ channel }) => channel)).map((pol) => {
    const group = members.filter(({ channel }) => channel.pol === pol);
    return { pol, group, sum: sumOf(group) };
  });
  const sums = groups.map(({ pol, group, sum }): PolarisedSum => {
    const { stepMhz, powerDb, incoherentDb } = sum;
    const channels = group.map(({ channel }) => channel.label);
    return { pol, channels, axis: sum.axis, ...measurePulse(sum), stepMhz, powerDb, incoherentDb };
  });

  const [h, v] = ['H', 'V'].map((name) => groups.find(({ pol }) => pol?.toUpperCase() === name));
  if (!h || !v) return { sums, stokes: null, warnings: [] };
  // An antenna that has lost one of its channels would tilt the angle, so it is left out of both.
  const partnered = (of: typeof h, other: typeof h) => {
    const kept = of.group.filter((a) => other.group.some((b) => areOneAntenna(a, b)));
    return kept.length === 0 || kept.length === of.group.length ? of.sum : sumOf(kept);
  };
  const stokes = stokesOf(partnered(h, v), partnered(v, h));
  const areApart = !h.group.some((a) => v.group.some((b) => areOneAntenna(a, b)));
  return { sums, stokes, warnings: stokes && areApart ? [APART] : [] };
}

/**
 * The coherent sum of each polarisation towards a direction, and the polarisation of the pulse.
 * Subarrays differ in band or in medium and do not add, so the one with the clearest pulse is given.
 */
export function sumsToward(input: SumInput, direction: Direction): CoherentSums {
  const members = membersSeeing(input, direction);
  const clarity = ({ sums }: CoherentSums) => Math.max(-1, ...sums.map(({ snr }) => snr ?? 0));
  return [...new Set(members.map(({ channel }) => channel.subarray))]
    .map((name) =>
      sumsOf(
        members.filter(({ channel }) => channel.subarray === name),
        input,
      ),
    )
    .reduce((best, next) => (clarity(next) > clarity(best) ? next : best), {
      sums: [],
      stokes: null,
      warnings: [],
    });
}
