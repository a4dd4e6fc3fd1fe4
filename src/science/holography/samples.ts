import type { Pointing, Track } from '@/api/holography/observation';
import { type Blend, blendPointing, normalised, ontoAstrohackBins, ontoIntegrations } from './resample';
import type { TimeAxis } from './time-axis';
import { orderedTrack } from './track';

/** When and where one mapping antenna's samples were taken. */
export interface PlacedSamples {
  /** The samples of the time axis that have data and a direction. */
  readonly kept: readonly number[];
  readonly time: Float64Array;
  readonly pointing: Pointing;
  /** At every slot, with data or not. */
  readonly slotPointing: Pointing;
  readonly bridged: number;
  /** Samples that have data but no direction. */
  readonly lost: number;
  /** The furthest that an integration lies from the direction given to its sample. */
  readonly smearRad: number;
}

/** For each sample that has data, an even blend of the very slots that gave it some. */
function heldSlots({ sampleOfSlot }: TimeAxis, seen: Uint8Array): Map<number, Blend> {
  const held = new Map<number, { first: number; weights: number[] }>();
  sampleOfSlot.forEach((sample, slot) => {
    if (held.has(sample)) held.get(sample)!.weights.push(seen[slot]!);
    else if (seen[slot]) held.set(sample, { first: slot, weights: [1] });
  });
  return new Map([...held].map(([sample, blend]) => [sample, normalised(blend)]));
}

/** Summed as offsets, since the times themselves leave no digits to spare. */
function meanTime(times: Float64Array, { first, weights }: Blend): number {
  return (
    times[first]! +
    weights.reduce((sum, weight, step) => sum + weight * (times[first + step]! - times[first]!), 0)
  );
}

function smearOf(slotLm: Float64Array, lm: Float64Array, blends: readonly Blend[]): number {
  let furthestRad = 0;
  blends.forEach(({ first, weights }, at) => {
    weights.forEach((weight, step) => {
      const from = 2 * (first + step);
      if (weight === 0) return;
      furthestRad = Math.max(
        furthestRad,
        Math.hypot(slotLm[from]! - lm[2 * at]!, slotLm[from + 1]! - lm[2 * at + 1]!),
      );
    });
  });
  return furthestRad;
}

export function placeSamples(
  rawTrack: Track,
  axis: TimeAxis,
  seen: Uint8Array,
  { isCompat, isGaussian }: { isCompat: boolean; isGaussian: boolean },
): PlacedSamples {
  const track = isCompat ? rawTrack : orderedTrack(rawTrack);
  const onSlots = (isCompat ? ontoAstrohackBins : ontoIntegrations)(track, axis, isGaussian);
  const slotPointing = blendPointing(track, onSlots.blends, !isCompat);
  const held = [...heldSlots(axis, seen)];
  const hasDirection = ({ first, weights }: Blend) =>
    weights.every((weight, step) => weight === 0 || !Number.isNaN(slotPointing.lm[2 * (first + step)]));
  const placed = held.filter(([, blend]) => hasDirection(blend));
  const blends = placed.map(([, blend]) => blend);
  const pointing = blendPointing(slotPointing, blends, !isCompat);
  return {
    kept: placed.map(([sample]) => sample),
    time: Float64Array.from(blends, (blend) => meanTime(axis.slotTimes, blend)),
    pointing,
    slotPointing,
    bridged: onSlots.bridged,
    lost: held.length - placed.length,
    smearRad: smearOf(slotPointing.lm, pointing.lm, blends),
  };
}
