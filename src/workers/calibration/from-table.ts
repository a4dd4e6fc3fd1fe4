import type { CalibrateOptions } from '@/api/calibration/options';
import { FAULTS, type Measurement } from '@/api/calibration/types';
import { ProblemError } from '@/api/problem';
import { readDelayTable } from '@/datasets/calibration/delay-table';
import { readSiteTable } from '@/datasets/calibration/site-table';
import { loadGeometry } from '@/datasets/geometry';
import { loadKnownSources, selectChannels } from '@/datasets/selection';

const NO_HEADER = { run: null, event: 0, time: null, trigger: null, attitude: null, source: null };

async function sourcesOf(delays: string, options: CalibrateOptions) {
  const { sources, sourceDirection, sourcePosition } = options;
  if (sources !== undefined && !(sourceDirection ?? sourcePosition)) return readSiteTable(sources);
  const source = (await loadKnownSources(options))(NO_HEADER);
  if (source) return source;
  throw new ProblemError(
    'usage',
    `${delays} has no known sources. Say where its sites are with --sources, or give one for all with --source-position or --source-direction.`,
  );
}

/** A measurement that the user made elsewhere. */
export async function measurementFromTable({
  delays,
  options,
}: {
  delays: string;
  options: CalibrateOptions;
}) {
  if (options.geometry === undefined) {
    throw new ProblemError(
      'usage',
      `${delays} does not say where the antennas were surveyed. Give that with --geometry.`,
    );
  }
  const { geometryColumns, positions } = options;
  const { channels, warnings } = await loadGeometry(options.geometry, { geometryColumns, positions });
  const selected = selectChannels(options.geometry, channels, options);
  const table = await readDelayTable(delays, channels, await sourcesOf(delays, options), options.pol);
  const measurement: Measurement = {
    channels,
    selected,
    refractiveIndex: 1,
    pulses: table.pulses,
    timings: table.timings,
    faults: new Int32Array(channels.length * FAULTS.length),
  };
  return { measurement, warnings: [...warnings, ...table.warnings] };
}
