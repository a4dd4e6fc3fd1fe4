import type { Channel, Instrument } from '@/api/events/types';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import type { simulationMethods } from '@/api/simulation/methods';
import { type SimulationOptions, simulationOptions } from '@/api/simulation/options';
import { checkEventSize, EVENTS_VERSION } from '@/datasets/events/format';
import { writeInjectedTruth } from '@/datasets/events/injected-truth';
import { createEventsWriter } from '@/datasets/events/writer';
import { geometryFiles, loadGeometry } from '@/datasets/geometry';
import { writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import { selectChannels } from '@/datasets/selection/channels';
import { batchesOf } from '../batches';
import type { Context, Handlers } from '../handler';

const NOISE_RMS_MV = 20;
const SAMPLES_PER_BATCH = 1e6;
/** Room in 16 bits for this many times the pulse's half peak-to-peak, the carrier and the noise. */
const HEADROOM = { pulse: 2, noise: 8 };

async function loadInstrument(options: SimulationOptions, { warn }: Context): Promise<Instrument> {
  const { channels, warnings } = await loadGeometry(options.geometry);
  warnings.forEach(warn);
  const [lowMhz, highMhz] = options.band;
  const nyquistMhz = 500 * options.sampleRate;
  if (highMhz > nyquistMhz || highMhz - lowMhz < (8 * nyquistMhz) / options.samples) {
    throw new ProblemError(
      'usage',
      `The band ${lowMhz}:${highMhz} MHz is too narrow for the record, or reaches above half the sampling ` +
        `rate (${nyquistMhz} MHz). Change --band, --samples or --sample-rate.`,
    );
  }
  const selected = selectChannels(options.geometry, channels, { pol: options.pol });
  checkEventSize(
    `A simulation of ${options.geometry}`,
    selected.length,
    options.samples,
    'Use fewer channels or --samples.',
  );
  return {
    channels: selected.map((at) => channels[at]!),
    sampling: { count: options.samples, firstNs: 0, stepNs: 1 / options.sampleRate },
    refractiveIndex: options.refractiveIndex,
  };
}

/** The options with the dead channels spelt as the geometry spells them. */
function withKnownLabels(options: SimulationOptions, channels: readonly Channel[]): SimulationOptions {
  if (!options.deadChannels) return options;
  const dead = selectChannels(options.geometry, channels, { channels: options.deadChannels });
  return { ...options, deadChannels: dead.map((at) => channels[at]!.label) };
}

export const handlers: Handlers<typeof simulationMethods> = {
  async 'simulation.run'(request, context) {
    const instrument = await loadInstrument(request, context);
    const options = withKnownLabels(pickOptions(simulationOptions, request), instrument.channels);
    const { out, overwrite, workers } = request;
    const output = {
      out,
      overwrite,
      kind: 'events',
      signal: context.signal,
      inputs: geometryFiles(options.geometry),
      options,
    } as const;
    const fullScale = HEADROOM.pulse * options.snr + options.carrier + HEADROOM.noise;
    const countsPerNoiseRms = Math.min(80, 32_000 / fullScale);
    const perBatch = Math.ceil(SAMPLES_PER_BATCH / (instrument.channels.length * options.samples));

    function* batches() {
      const all = Uint32Array.from({ length: options.events }, (_, index) => index);
      for (const indices of batchesOf(all, perBatch))
        yield { instrument, options, indices, countsPerNoiseRms };
    }

    await writeStore(output, async (folder) => {
      const writer = await createEventsWriter(folder, {
        instrument,
        dtype: 'int16',
        scale: NOISE_RMS_MV / countsPerNoiseRms,
        unit: 'mV',
        compress: options.compress,
        attributes: { ...provenance(output, EVENTS_VERSION), simulated: true, ...nominalLabel(options) },
      });
      const mislabelled: boolean[] = [];
      for await (const events of context.pool.map('simulation.events', batches(), { ...context, workers })) {
        for (const event of events) await writer.append(event);
        mislabelled.push(...events.map((event) => event.mislabelled));
        context.progress({ done: mislabelled.length, total: options.events, unit: 'events' });
      }
      await writeInjectedTruth(
        writer.group,
        await context.pool.run('simulation.truth', { instrument, options }),
        mislabelled,
      );
      await writer.finish();
    });
    return { out, events: options.events, channels: instrument.channels.length };
  },
};

function nominalLabel({ geometry }: SimulationOptions): Record<string, string> {
  return geometryFiles(geometry).length === 0 ? { geometry: `${geometry} (nominal)` } : {};
}
