import {
  AXES,
  type Calibration,
  CHANNEL_VERDICTS,
  type ChannelSolution,
  FAULTS,
  type Pulse,
  PULSE_VERDICTS,
  TIMING_VERDICTS,
  type Timings,
} from '@/api/calibration/types';
import type { Channel } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { openGroup, type ZarrGroup } from '@/formats/zarr';
import { checkFormatVersion, sourceLocations } from '../provenance';
import { Columns } from './columns';
import { attributesSchema, CALIBRATION_VERSION, TIMING_ARRAYS } from './format';

const known = (value: number) => (Number.isNaN(value) ? null : value);
const given = (text: string) => (text === '' ? null : text);

async function readSurvey(columns: Columns): Promise<Channel[]> {
  const [labels, antennas, pols, rings, subarrays] = await Promise.all(
    ['channel', 'antenna', 'pol', 'ring', 'subarray'].map((name) => columns.texts(name)),
  );
  const [sectors, azimuths, elevations, delays] = await Promise.all(
    ['sector', 'azimuth', 'elevation', 'survey_delay'].map((name) => columns.numbers(name)),
  );
  return (await columns.vectors('survey_position')).map((positionM, at) => ({
    label: labels![at]!,
    antenna: antennas![at]!,
    pol: given(pols![at]!),
    positionM,
    delayNs: delays![at]!,
    azimuthDeg: known(azimuths![at]!),
    elevationDeg: known(elevations![at]!),
    sector: known(sectors![at]!),
    ring: given(rings![at]!),
    subarray: given(subarrays![at]!),
  }));
}

async function readSolutions(columns: Columns): Promise<ChannelSolution[]> {
  const [positions, positionErrors] = await Promise.all([
    columns.vectors('position'),
    columns.vectors('position_error'),
  ]);
  const [delays, rhoErrors, arcErrors, delayErrors, pulses] = await Promise.all(
    ['delay', 'rho_error', 'arc_error', 'delay_error', 'channel_events'].map((name) => columns.numbers(name)),
  );
  if (!positions.flat().every(Number.isFinite))
    throw columns.damage('position', 'holds a value that is not finite');
  if (!delays!.every(Number.isFinite)) throw columns.damage('delay', 'holds a value that is not finite');
  const undetermined = await columns.texts('undetermined');
  return (await columns.words('channel_status', CHANNEL_VERDICTS)).map((verdict, at) => ({
    verdict,
    positionM: positions[at]!,
    positionErrorM: positionErrors[at]!,
    delayNs: delays![at]!,
    errors: {
      rho: rhoErrors![at]!,
      phi: arcErrors![at]!,
      z: positionErrors[at]![2],
      delay: delayErrors![at]!,
    },
    undetermined: AXES.filter((axis) => undetermined[at]!.split(',').includes(axis)),
    pulses: pulses![at]!,
  }));
}

async function readPulses(columns: Columns) {
  const [inputs, indices, phis, thetas, before, after] = await Promise.all(
    [
      'event_input',
      'event_index',
      'source_phi',
      'source_theta',
      'pointing_error_before',
      'pointing_error_after',
    ].map((name) => columns.numbers(name)),
  );
  const positions = await columns.vectors('source_position');
  const pulseVerdicts = await columns.words('event_status', PULSE_VERDICTS);
  const pulses = (await columns.texts('event')).map((label, at): Pulse => ({
    label,
    input: inputs![at]!,
    index: indices![at]!,
    source: Number.isNaN(phis![at])
      ? { kind: 'position', positionM: positions[at]! }
      : { kind: 'direction', direction: { phiDeg: phis![at]!, thetaDeg: thetas![at]! } },
    isDamaged: pulseVerdicts[at] === 'damaged',
  }));
  return { pulses, pulseVerdicts, pointingErrorDeg: { before: before!, after: after! } };
}

async function readTimings(columns: Columns, pulses: number, channels: number): Promise<Timings> {
  const nameOf = (column: keyof Timings) => TIMING_ARRAYS[column][0];
  return {
    pulse: await columns.indices(nameOf('pulse'), 0, pulses),
    channel: await columns.indices(nameOf('channel'), 0, channels),
    reference: await columns.indices(nameOf('reference'), -1, channels),
    ns: await columns.numbers(nameOf('ns')),
    sigmaNs: await columns.numbers(nameOf('sigmaNs')),
    correlation: await columns.numbers(nameOf('correlation')),
    periodNs: await columns.numbers(nameOf('periodNs')),
  };
}

function attributesOf(location: string, { attributes }: ZarrGroup) {
  if (attributes.boresight_kind !== 'calibration') {
    throw new ProblemError(
      'invalid',
      `${location} is not a calibration. Make one with "boresight calibrate --out".`,
    );
  }
  checkFormatVersion(location, attributes, CALIBRATION_VERSION);
  const parsed = attributesSchema.safeParse(attributes);
  if (parsed.success) return parsed.data;
  const name = String(parsed.error.issues[0]!.path[0]);
  throw new ProblemError(
    'damaged',
    `${location}: its attribute "${name}" is missing or has been changed. Make the calibration again.`,
  );
}

/** Reads only the attributes. Applying a calibration needs no more than `channels`. */
export async function openCalibration(location: string) {
  const group = await openGroup(location);
  const {
    refractive_index: refractiveIndex,
    boresight_options: options,
    fits,
    notes,
    warnings,
  } = attributesOf(location, group);

  async function channels() {
    const columns = await Columns.like(group, 'channel');
    const [survey, solutions] = await Promise.all([readSurvey(columns), readSolutions(columns)]);
    return { survey, solutions, faults: new Int32Array(await columns.numbers('fault_count', FAULTS.length)) };
  }

  async function whole(): Promise<Calibration> {
    const { survey, solutions, faults } = await channels();
    const { pulses, ...ofPulses } = await readPulses(await Columns.like(group, 'event'));
    const rows = await Columns.like(group, 'timing_value');
    const timings = await readTimings(rows, pulses.length, survey.length);
    const timingVerdicts = new Uint8Array(await rows.indices('timing_status', 0, TIMING_VERDICTS.length));
    const selected = [...solutions.keys()].filter((at) => solutions[at]!.verdict !== 'unselected');
    return {
      measurement: { channels: survey, selected, refractiveIndex, pulses, timings, faults },
      solution: { channels: solutions, ...ofPulses, timingVerdicts, fits, notes, warnings },
    };
  }

  return {
    refractiveIndex,
    options,
    fits,
    warnings,
    channels,
    whole,
    sources: () => sourceLocations(location, group.attributes),
  };
}
