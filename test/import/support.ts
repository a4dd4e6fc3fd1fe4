import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { z } from 'zod';
import { importOptions } from '@/api/import/options';
import { optionShape } from '@/api/options';
import { headerAt } from '@/datasets/events/headers';
import { openEvents } from '@/datasets/events/open';
import { convert } from '@/datasets/import/convert';
import { findParts } from '@/datasets/import/find';
import { sortParts } from '@/datasets/import/sort-parts';
import { pueoChannels } from '@/science/geometry/pueo';
import { scratchFolder } from '../support/files';

export function fileOf(name, content, folder = scratchFolder()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const PUEO_LABELS = pueoChannels().map(({ label }) => label);

/** A map that gives the preset's channels, in order, these recorded indices. */
export function mapFile(indices, title = 'channel') {
  const rows = indices.map((index, at) => `${index},${PUEO_LABELS[at].slice(0, 3)},${PUEO_LABELS[at][3]}`);
  return fileOf('map.csv', [`${title},antenna,pol`, ...rows].join('\n'));
}

export async function readStore(path) {
  const events = await openEvents(path);
  const columns = await events.headers();
  const { channels, sampling } = events.instrument;
  async function waveform(index, label) {
    const at = channels.findIndex((channel) => channel.label === label);
    const { samples, startNs } = await events.read(index);
    return { samples: samples.slice(at * sampling.count, (at + 1) * sampling.count), startNs: startNs[at] };
  }
  const headers = Array.from(columns.event, (_, index) => headerAt(columns, index));
  return { events, channels, sampling, headers, waveform, numbers: Array.from(columns.event) };
}

/** Imports in this process, and opens the store. */
export async function imported(paths, options = {}) {
  const folder = join(scratchFolder(), 'out.zarr');
  const { recordings: parts } = await sortParts(await findParts([paths].flat()));
  const warnings = new Set<string>();
  const job = { parts, folder, attributes: {}, options: z.object(optionShape(importOptions)).parse(options) };
  const conversion = convert(job, (message) => warnings.add(message));
  let step = await conversion.next();
  while (!step.done) step = await conversion.next();
  return { ...(await readStore(folder)), result: step.value, warnings: [...warnings].join('\n') };
}

/** The counting pattern of the layout samples. */
export const counts = (entry, channel, sample) => ((7 * channel + 3 * sample + 101 * entry) % 4096) - 2048;

/** Every sample of every event is the pattern of the channel that `indices` names, times `scale`. */
export async function expectPattern(store, indices, scale, entries = store.numbers.map((_, at) => at)) {
  for (const [index, entry] of entries.entries()) {
    const { samples } = await store.events.read(index);
    const { count } = store.sampling;
    expect(samples.length).toBe(indices.length * count);
    const wrong = samples.findIndex((value, at) => {
      const expected = scale * counts(entry, indices[Math.floor(at / count)], at % count);
      return !(Math.abs(value - expected) < 1e-3 * scale);
    });
    expect(wrong).toBe(-1);
  }
}
