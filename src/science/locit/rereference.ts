// CASA changes its reference antenna when the usual one is flagged, so no measured phase links the two.
// The stand-in's own fit, from the other scans, does: φ(a, usual) = φ(a, stand-in) + model(stand-in, usual).
import type { AntennaGains, Gains, GainTable, Observation, Phases } from '@/api/locit/types';
import { siteOf } from '../astrometry/site';
import { wrapRad } from '../fit/angles';
import { predict } from '../fit/least-squares';
import { add } from '../geometry/vectors';
import { positionProblem, sourceCount } from './candidates';
import { locate } from './locate';
import { designOf, flatten, termCount, wavenumberOf } from './model';
import { chooseSolution } from './robust';
import { readingsOf, seriesOf } from './samples';

const EVERY_TERM = { fitKterm: true, fitDelayRate: true };
const WHOLE_SKY = { elevationLimit: -Infinity };

/** Turns phases of one window and polarisation to the usual reference, if it can. */
type Converter = (phases: Phases, ddi: number, polarisation: number) => Phases | undefined;

function converterThrough({ antenna, windows }: AntennaGains, observation: Observation): Converter {
  const site = siteOf(add(antenna.positionM, antenna.offsetM));
  const keyed = windows.flatMap((window) =>
    locate(seriesOf(window, [0, 1], true), site, observation, WHOLE_SKY).map((series) => ({
      ...series,
      ddi: window.ddi,
    })),
  );
  const isSeenEnough = sourceCount(flatten(keyed).samples) > termCount(EVERY_TERM) + 1;
  const chosen = isSeenEnough ? chooseSolution(positionProblem(keyed, EVERY_TERM), []) : null;
  return (phases, ddi, polarisation) => {
    const group = keyed.findIndex((series) => series.ddi === ddi && series.polarisation === polarisation);
    if (!chosen || chosen.doubt || group < 0 || phases.timeMjd.length === 0) return undefined;
    const series = { ...keyed[group]!, readings: readingsOf(phases) };
    const looks = locate([series], site, observation, WHOLE_SKY)[0]!.readings;
    const pathM = predict(designOf(looks, EVERY_TERM, false), chosen.fit.parameters);
    const [wavenumber, offsetRad] = [wavenumberOf(series.frequencyHz), chosen.fit.offsetsRad[group]!];
    return {
      ...phases,
      phaseRad: phases.phaseRad.map((phase, at) => wrapRad(phase + wavenumber * pathM[at]! + offsetRad)),
    };
  };
}

function joined(parts: readonly Phases[]): Phases {
  const all = (key: keyof Phases) => parts.flatMap((phases) => [...phases[key]]);
  return {
    timeMjd: new Float64Array(all('timeMjd')),
    phaseRad: new Float32Array(all('phaseRad')),
    fieldId: new Int32Array(all('fieldId')),
    errorRad: new Float32Array(all('errorRad')),
  };
}

/** Adds the scans that only a stand-in's fit can link to the usual reference antenna. */
export function rereference({ detours, ...gains }: GainTable): Gains {
  const { observation } = gains;
  if (detours.length === 0) return gains;
  const routes = detours.map((detour) => ({
    ...detour,
    convert: converterThrough(detour.standIn, observation),
    isUsed: false,
  }));
  const antennas = gains.antennas.map(({ antenna, windows }, antennaIndex) => ({
    antenna,
    windows: windows.map((window, windowIndex) => ({
      ...window,
      rereferenced: window.rereferenced.map((direct, polarisation) => {
        const converted = routes.flatMap((route) => {
          const phases = route.antennas[antennaIndex]!.windows[windowIndex]!.phases[polarisation]!;
          const result = route.convert(phases, window.ddi, polarisation);
          route.isUsed ||= result !== undefined;
          return result ?? [];
        });
        return joined([direct, ...converted]);
      }),
    })),
  }));
  const warnings = routes.map(({ standIn: { antenna }, rows, isUsed }) => {
    const fate = isUsed
      ? `The robust fit converts them through ${antenna.name}'s own solution.`
      : 'They are left out.';
    return `${rows} rows have ${antenna.name} as their reference, where ${observation.referenceAntenna} has no gain. ${fate}`;
  });
  return { observation, antennas, warnings: [...gains.warnings, ...warnings] };
}
