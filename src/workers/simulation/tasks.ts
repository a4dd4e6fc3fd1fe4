import type { EventHeader, Instrument } from '@/api/events/types';
import type { SimulationOptions } from '@/api/simulation/options';
import { trueChannels } from '@/science/simulation/scene';
import { createSimulator } from '@/science/simulation/simulator';

interface Run {
  readonly instrument: Instrument;
  readonly options: SimulationOptions;
}

export interface DigitisedEvent {
  readonly header: EventHeader;
  readonly mislabelled: boolean;
  readonly samples: Int16Array;
}

export const tasks = {
  'simulation.truth': ({ instrument, options }: Run) => trueChannels(instrument.channels, options),

  'simulation.events'(batch: Run & { indices: number[]; countsPerNoiseRms: number }): DigitisedEvent[] {
    const simulate = createSimulator(batch.instrument, batch.options);
    return batch.indices.map((index) => {
      const { header, mislabelled, samples } = simulate(index);
      const counts = new Int16Array(samples.length);
      for (let at = 0; at < counts.length; at++)
        counts[at] = Math.round(samples[at]! * batch.countsPerNoiseRms);
      return { header, mislabelled, samples: counts };
    });
  },
};
