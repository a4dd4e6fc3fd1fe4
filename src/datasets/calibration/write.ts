import { type Calibration, FAULTS, TIMING_VERDICTS, type Timings } from '@/api/calibration/types';
import type { Vector } from '@/api/events/types';
import { createGroup, type JsonObject, type ZarrGroup } from '@/formats/zarr';
import { TIMING_ARRAYS } from './format';

type Values = readonly string[] | readonly number[] | Float64Array | Int32Array | Uint8Array;
type Variable = readonly [
  name: string,
  dimensions: readonly string[],
  values: Values,
  attributes?: JsonObject,
];

const [M, NS, DEG] = [{ units: 'm' }, { units: 'ns' }, { units: 'degree' }];
const NOWHERE: Vector = [NaN, NaN, NaN];

function channelVariables({ measurement, solution }: Calibration): Variable[] {
  const [survey, fitted] = [measurement.channels, solution.channels];
  const [row, vector] = [['channel'], ['channel', 'xyz']];
  return [
    ['xyz', ['xyz'], ['x', 'y', 'z']],
    ['fault', ['fault'], FAULTS],
    ['channel', row, survey.map(({ label }) => label)],
    ['antenna', row, survey.map(({ antenna }) => antenna)],
    ['pol', row, survey.map(({ pol }) => pol ?? '')],
    ['ring', row, survey.map(({ ring }) => ring ?? '')],
    ['subarray', row, survey.map(({ subarray }) => subarray ?? '')],
    ['sector', row, survey.map(({ sector }) => sector ?? NaN)],
    ['azimuth', row, survey.map(({ azimuthDeg }) => azimuthDeg ?? NaN), DEG],
    ['elevation', row, survey.map(({ elevationDeg }) => elevationDeg ?? NaN), DEG],
    ['survey_position', vector, survey.flatMap(({ positionM }) => positionM), M],
    ['survey_delay', row, survey.map(({ delayNs }) => delayNs), NS],
    ['position', vector, fitted.flatMap(({ positionM }) => positionM), M],
    ['position_error', vector, fitted.flatMap(({ positionErrorM }) => positionErrorM), M],
    ['rho_error', row, fitted.map(({ errors }) => errors.rho), M],
    ['arc_error', row, fitted.map(({ errors }) => errors.phi), M],
    ['delay', row, fitted.map(({ delayNs }) => delayNs), NS],
    ['delay_error', row, fitted.map(({ errors }) => errors.delay), NS],
    ['channel_status', row, fitted.map(({ verdict }) => verdict)],
    ['undetermined', row, fitted.map(({ undetermined }) => undetermined.join(','))],
    ['channel_events', row, Int32Array.from(fitted, ({ pulses }) => pulses)],
    ['fault_count', ['channel', 'fault'], measurement.faults],
  ];
}

function pulseVariables({ measurement: { pulses }, solution }: Calibration): Variable[] {
  const directions = pulses.map(({ source }) => (source.kind === 'direction' ? source.direction : null));
  const row = ['event'];
  return [
    ['event', row, pulses.map(({ label }) => label)],
    ['event_input', row, Int32Array.from(pulses, ({ input }) => input)],
    ['event_index', row, Int32Array.from(pulses, ({ index }) => index)],
    ['source_phi', row, directions.map((direction) => direction?.phiDeg ?? NaN), DEG],
    ['source_theta', row, directions.map((direction) => direction?.thetaDeg ?? NaN), DEG],
    [
      'source_position',
      ['event', 'xyz'],
      pulses.flatMap(({ source }) => (source.kind === 'position' ? source.positionM : NOWHERE)),
      M,
    ],
    ['event_status', row, solution.pulseVerdicts],
    ['pointing_error_before', row, solution.pointingErrorDeg.before, DEG],
    ['pointing_error_after', row, solution.pointingErrorDeg.after, DEG],
  ];
}

function timingVariables({ measurement: { timings }, solution }: Calibration): Variable[] {
  const flags = { flag_values: [...TIMING_VERDICTS.keys()], flag_meanings: TIMING_VERDICTS.join(' ') };
  return [
    ...Object.entries(TIMING_ARRAYS).map(([column, [name, units]]): Variable => [
      name,
      ['timing'],
      timings[column as keyof Timings],
      units ? { units } : {},
    ]),
    ['timing_status', ['timing'], solution.timingVerdicts, flags],
  ];
}

function dtypeOf(values: Values) {
  if (values instanceof Int32Array) return 'int32';
  if (values instanceof Uint8Array) return 'uint8';
  return typeof values[0] === 'string' ? 'string' : 'float64';
}

async function writeVariable(
  group: ZarrGroup,
  [name, dimensionNames, values, attributes]: Variable,
): Promise<void> {
  const inner = dimensionNames.slice(1).map((dimension) => (dimension === 'xyz' ? 3 : FAULTS.length));
  const shape = [values.length / (inner[0] ?? 1), ...inner];
  const array = await group.createArray(name, {
    shape,
    dtype: dtypeOf(values),
    dimensionNames,
    attributes: attributes ?? {},
  });
  await array.write(null, values);
}

/** Fills a folder. `provenance` gives the kind, the version and the options. */
export async function writeCalibration(
  folder: string,
  calibration: Calibration,
  provenance: JsonObject,
): Promise<void> {
  const { fits, notes, warnings } = calibration.solution;
  const attributes = {
    ...provenance,
    refractive_index: calibration.measurement.refractiveIndex,
    fits: JSON.parse(JSON.stringify(fits)) as unknown,
    notes,
    warnings,
  };
  const group = await createGroup(folder, { attributes });
  for (const variables of [channelVariables, pulseVariables, timingVariables]) {
    for (const variable of variables(calibration)) await writeVariable(group, variable);
  }
  await group.consolidate();
}
