import type { CalibrationReport, ChannelReport, PulseReport, RejectedTiming } from '@/api/calibration/report';
import {
  type Calibration,
  type ChannelSolution,
  isCalibrated,
  type PerAxis,
  TIMING_VERDICTS,
} from '@/api/calibration/types';
import type { Channel } from '@/api/events/types';
import { apparentDirection, centroid, dot, norm, subtract } from '../geometry/vectors';
import { alongOf } from './fit/parameters';

function changeOf(survey: Channel, { positionM, delayNs }: ChannelSolution): PerAxis {
  const moved = subtract(positionM, survey.positionM);
  const along = (axis: 'rho' | 'phi') => dot(moved, alongOf(axis, survey.positionM));
  return { rho: along('rho'), phi: along('phi'), z: moved[2], delay: delayNs - survey.delayNs };
}

function channelReport(survey: Channel, solution: ChannelSolution): ChannelReport {
  return {
    channel: survey.label,
    antenna: survey.antenna,
    pol: survey.pol,
    status: solution.verdict,
    position: solution.positionM,
    positionError: solution.positionErrorM.every(Number.isNaN) ? null : solution.positionErrorM,
    delay: solution.delayNs,
    delayError: solution.errors.delay,
    surveyPosition: survey.positionM,
    surveyDelay: survey.delayNs,
    change: changeOf(survey, solution),
    changeError: solution.errors,
    undetermined: solution.undetermined,
    events: solution.pulses,
  };
}

function rejectedTimings({
  measurement: { timings, pulses, channels },
  solution,
}: Calibration): RejectedTiming[] {
  const rejected: RejectedTiming[] = [];
  solution.timingVerdicts.forEach((code, row) => {
    const status = TIMING_VERDICTS[code];
    if (status !== 'outlier' && status !== 'cycle-slip') return;
    const [channel, reference] = [
      channels[timings.channel[row]!]!.label,
      channels[timings.reference[row]!]?.label ?? null,
    ];
    rejected.push({ event: pulses[timings.pulse[row]!]!.label, channel, reference, status });
  });
  return rejected;
}

export function reportOf(calibration: Calibration): CalibrationReport {
  const { measurement, solution } = calibration;
  const channels = measurement.selected.map((at) =>
    channelReport(measurement.channels[at]!, solution.channels[at]!),
  );
  const events = measurement.pulses.map(({ label }, at) => ({
    event: label,
    status: solution.pulseVerdicts[at]!,
  }));
  const unused = events.filter(({ status }) => status !== 'used');
  return {
    refractiveIndex: measurement.refractiveIndex,
    channels,
    fits: solution.fits,
    events: { selected: events.length, used: events.length - unused.length },
    rejected: {
      events: unused,
      channels: channels
        .filter(({ status }) => !isCalibrated({ verdict: status }))
        .map(({ channel, status }) => ({ channel, status })),
      timings: rejectedTimings(calibration),
    },
    notes: solution.notes,
    warnings: solution.warnings,
  };
}

export function pulseReports({ measurement, solution }: Calibration): PulseReport[] {
  const centreM = centroid(measurement.selected.map((at) => measurement.channels[at]!.positionM));
  const counts = new Int32Array(measurement.pulses.length);
  for (const pulse of measurement.timings.pulse) counts[pulse]!++;
  return measurement.pulses.map(({ label, source, input, index }, at) => ({
    label,
    status: solution.pulseVerdicts[at]!,
    source,
    ...apparentDirection(source, centreM),
    distanceM: source.kind === 'position' ? norm(subtract(source.positionM, centreM)) : Infinity,
    timings: counts[at]!,
    pointingErrorDeg: {
      before: solution.pointingErrorDeg.before[at]!,
      after: solution.pointingErrorDeg.after[at]!,
    },
    input,
    index,
  }));
}
