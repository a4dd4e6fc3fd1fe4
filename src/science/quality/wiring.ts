import type { Channel } from '@/api/events/types';
import type { ChannelWiring, Wiring } from '@/api/import/quality';
import { median, robustSigma } from '../fit/statistics';
import type { PulseTiming } from './pulse-timing';

const FEWEST_PULSES = 3;
/** The share of pulses that must be on time for a channel to belong to an antenna, or to another one. */
const [FITS_OWN, FITS_OTHER] = [0.5, 0.7];
const UPSIDE_DOWN_BELOW = -0.5;
/** A pulse that half of the facing channels miss is too weak to hold against one. */
const CLEAR_SHARE = 0.75;

export interface WiringVerdicts {
  readonly channels: ChannelWiring[];
  readonly doubt: string | null;
}

/** Follows the scatter of the array as a whole, between a quarter and one period of the pulse. */
function toleranceNs(events: readonly PulseTiming[]): number {
  const periodNs = median(events.map((event) => event.periodNs));
  const residuals = events.flatMap(({ measuredNs, expectedNs, isLit }) =>
    Array.from(measuredNs, (time, at) => (isLit[at] ? time - expectedNs[at]! : NaN)).filter(Number.isFinite),
  );
  return Math.min(periodNs, Math.max(periodNs / 4, 4 * robustSigma(residuals)));
}

function isClear({ isLit, measuredNs }: PulseTiming): boolean {
  const times = measuredNs.filter((_, at) => isLit[at]);
  return times.filter(Number.isFinite).length >= CLEAR_SHARE * times.length;
}

export function judgeWiring(channels: readonly Channel[], events: readonly PulseTiming[]): WiringVerdicts {
  const tolerance = toleranceNs(events);
  const clear = new Set(events.filter(isClear));

  /** How well a channel's pulses suit an antenna. Crossed at the digitiser, it has that one's cable too. */
  function fit(recorded: number, antenna: number) {
    const judged = events.filter(
      (event) => event.isLit[antenna] && (clear.has(event) || !Number.isNaN(event.measuredNs[recorded])),
    );
    const offsets = judged.map(({ measuredNs, expectedNs }) => measuredNs[recorded]! - expectedNs[antenna]!);
    const [onTime] = [0, channels[antenna]!.delayNs - channels[recorded]!.delayNs]
      .map((cableNs) => judged.filter((_, at) => Math.abs(offsets[at]! - cableNs) <= tolerance))
      .sort((a, b) => b.length - a.length) as [PulseTiming[]];
    return {
      antenna,
      pulses: judged.length,
      found: offsets.filter(Number.isFinite),
      share: onTime.length / judged.length,
      polarity: median(onTime.map(({ phaseRad }) => Math.cos(phaseRad[recorded]!))),
    };
  }

  const own = channels.map((_, at) => fit(at, at));
  const judged = own.filter(({ pulses }) => pulses >= FEWEST_PULSES);
  const misfits = judged.filter(({ share }) => share < FITS_OWN).map(({ antenna }) => antenna);
  const isChaos = misfits.length > judged.length / 2;

  /** An antenna whose own channel lacks its pulses, and whose pulses this channel has. */
  function carried(at: number): number | undefined {
    const fits = misfits.filter((antenna) => antenna !== at).map((antenna) => fit(at, antenna));
    const [best, next] = fits
      .filter(({ pulses, share }) => pulses >= FEWEST_PULSES && share >= FITS_OTHER)
      .sort((a, b) => b.share - a.share);
    return best && best.share !== next?.share ? best.antenna : undefined;
  }

  function verdictOf({ pulses, share, found, polarity }: (typeof own)[number]): Wiring {
    if (pulses < FEWEST_PULSES) return 'unchecked';
    if (share >= FITS_OWN) return polarity < UPSIDE_DOWN_BELOW ? 'inverted' : 'good';
    return found.length < FITS_OWN * pulses ? 'silent' : 'mistimed';
  }

  const verdicts = own.map(verdictOf);
  const claims = verdicts.map((wiring, at) =>
    isChaos || wiring === 'good' || wiring === 'inverted' ? undefined : carried(at),
  );
  // From one direction a wrong cable delay can mimic another antenna, so that one must have moved too.
  const hasMoved = (at: number) => claims[at] !== undefined || verdicts[at] === 'silent';

  return {
    channels: own.map((one, at) => {
      const [wiring, claim] = [verdicts[at]!, claims[at]];
      const carries = claim !== undefined && hasMoved(claim) ? channels[claim]!.label : null;
      const offsetNs = one.found.length > 0 ? median(one.found) : null;
      return { wiring: carries === null ? wiring : 'swapped', carries, pulses: one.pulses, offsetNs };
    }),
    doubt: isChaos
      ? `${misfits.length} of the ${judged.length} channels that face the source do not have its pulse on time. ` +
        'Check the channel map, the geometry, the refractive index and the source.'
      : null,
  };
}
