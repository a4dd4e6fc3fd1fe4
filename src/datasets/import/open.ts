import { basename } from 'node:path';
import { ProblemError } from '@/api/problem';
import type { Part } from './find';
import { openNumpyRecording } from './numpy';
import { openPackets } from './pueo/packets';
import type { Recording, Surroundings } from './recording';
import { openText } from './text';

export type Reporting = Pick<Surroundings, 'options' | 'warn' | 'damaged'>;

async function openPart(part: Part, around: Surroundings): Promise<Recording | null> {
  switch (part.kind) {
    case 'root':
    case 'pueo-run':
      // jsroot is large, and most imports do without it.
      return (await import('./root')).openRoot(part, around);
    case 'packets':
      return openPackets(part.path, around);
    case 'numpy':
      return openNumpyRecording(part.path, around);
    default:
      return openText(part.path, around);
  }
}

/** The last number in each file's name, as in event4098827.waveform, if they all differ; else a count. */
function eventNumbering(parts: readonly Part[]): Surroundings['nextEventNumber'] {
  const named = new Map(parts.map(({ path }) => [path, Number(/(\d+)\D*$/.exec(basename(path))?.[1])]));
  const numbers = new Set([...named.values()].filter(Number.isSafeInteger));
  let next = 0;
  return (path) => {
    if (numbers.size < named.size || !named.has(path)) named.clear();
    const number = named.get(path) ?? next;
    next = Math.max(next, number + 1);
    return number;
  };
}

/**
 * Opens each part in turn, and closes it when the next is asked for. An empty part gives null. So does a
 * damaged one among several, which should not cost a whole flight's import.
 */
export async function* openEach(
  parts: readonly Part[],
  reporting: Reporting,
): AsyncGenerator<Recording | null> {
  const nextEventNumber = eventNumbering(parts);
  for (const part of parts) {
    const owned: { close(): unknown }[] = [];
    const own: Surroundings['own'] = (resource) => {
      owned.push(resource);
      return resource;
    };
    try {
      const recording = await openPart(part, { ...reporting, nextEventNumber, own }).catch(
        (error: unknown) => {
          if (parts.length === 1 || !(error instanceof ProblemError) || error.kind !== 'damaged') throw error;
          reporting.damaged(`${error.message} It was left out.`);
          return undefined;
        },
      );
      if (recording === null && parts.length > 1) reporting.warn(`${part.path} holds no events.`);
      yield recording ?? null;
    } finally {
      for (const resource of owned.reverse()) await resource.close();
    }
  }
}
