import type { Instrument } from '@/api/events/types';
import { createGroup, type JsonObject, type ZarrGroup } from '@/formats/zarr';
import { resolveSelection } from '@/formats/zarr/indexing/selection';
import { writeSelection } from '@/formats/zarr/indexing/transfer';
import { EVENTS_VERSION, WAVEFORM_DIMENSIONS } from './format';
import { type HeaderRow, HeaderWriter, ROWS_PER_CHUNK } from './header-writer';
import { writeInstrument } from './write-instrument';

/** In an int16 store, this count means that there is no sample. */
export const NO_SAMPLE = -32_768;

export interface EventsLayout {
  readonly instrument: Instrument;
  readonly dtype: 'int16' | 'float32';
  /** The size of one count, in `unit`. */
  readonly scale?: number | undefined;
  readonly unit: string | null;
  readonly compress?: boolean | undefined;
  readonly attributes: JsonObject;
}

export interface NewEvent extends HeaderRow {
  /** (channel, sample), as stored. */
  readonly samples: Int16Array | Float32Array;
}

export interface EventsWriter {
  readonly group: ZarrGroup;
  /** Wait for each call before the next. */
  append(event: NewEvent): Promise<void>;
  /** Makes the store readable, with the events so far. */
  flush(): Promise<void>;
  finish(): Promise<void>;
}

/** Writes the events format, one event per chunk, in memory that does not grow with the run. */
export async function createEventsWriter(folder: string, layout: EventsLayout): Promise<EventsWriter> {
  const { instrument, dtype, scale, unit } = layout;
  const eventShape = [instrument.channels.length, instrument.sampling.count];
  const group = await createGroup(folder, {
    attributes: {
      ...layout.attributes,
      boresight_kind: 'events',
      boresight_version: EVENTS_VERSION,
      boresight_complete_chunks: true,
      refractive_index: instrument.refractiveIndex,
    },
  });
  await writeInstrument(group, instrument);
  const waveform = await group.createArray('waveform', {
    shape: [0, ...eventShape],
    chunkShape: [1, ...eventShape],
    dtype,
    dimensionNames: WAVEFORM_DIMENSIONS,
    fillValue: dtype === 'int16' ? NO_SAMPLE : NaN,
    compressor: layout.compress ? 'blosc-zstd' : 'none',
    attributes: {
      ...(unit !== null && { units: unit }),
      ...(scale !== undefined && { scale_factor: scale }),
      ...(dtype === 'int16' && { _FillValue: NO_SAMPLE }),
    },
  });
  const headers = new HeaderWriter(group, instrument.channels.length);
  const waiting: HeaderRow[] = [];
  let count = 0;

  async function flush(): Promise<void> {
    await headers.append(waiting.splice(0));
    await waveform.resize([count, ...eventShape]);
  }

  return {
    group,
    flush,
    async append({ samples, header, startNs }) {
      // The chunk lies past the array's end until a flush, so that readers see only whole events.
      await writeSelection(
        waveform,
        resolveSelection([count], [count + 1, ...eventShape], waveform.label),
        samples,
        {},
      );
      waiting.push({ header, startNs: startNs?.slice() });
      if (++count % ROWS_PER_CHUNK === 0) await flush();
    },
    async finish() {
      await flush();
      await group.consolidate();
    },
  };
}
