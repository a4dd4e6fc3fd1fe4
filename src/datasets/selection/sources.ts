import type { EventOptions, SourceOptions } from '@/api/events/selection-options';
import type { EventHeader, KnownSource } from '@/api/events/types';
import { flagOf } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { placeInArray } from '@/science/geometry/attitude';
import { wrapDeg } from '@/science/geometry/vectors';
import { type GivenSource, readSourceTable } from './source-table';

const EXCLUSIVE = ['sourceDirection', 'sourcePosition', 'sourceGeodetic', 'sources'] as const;

function fixedSource({
  sourceDirection,
  sourcePosition,
  sourceGeodetic,
}: Partial<SourceOptions>): GivenSource | null {
  if (sourcePosition) return { kind: 'position', positionM: sourcePosition };
  if (sourceDirection) {
    const [phiDeg, thetaDeg] = sourceDirection;
    return { kind: 'direction', direction: { phiDeg, thetaDeg } };
  }
  if (!sourceGeodetic) return null;
  const [latitudeDeg, longitudeDeg, altitudeM] = sourceGeodetic;
  return { kind: 'place', place: { latitudeDeg, longitudeDeg, altitudeM } };
}

/**
 * Gives the known source of an event: from the options, or else from its header. A source on the globe
 * is unknown for an event without attitude; `checkAttitude` refuses a dataset that has none at all.
 */
export async function loadKnownSources(
  options: Partial<SourceOptions>,
): Promise<(header: EventHeader) => KnownSource | null> {
  const flags = EXCLUSIVE.filter((name) => options[name] !== undefined).map(flagOf);
  if (flags.length > 1) {
    throw new ProblemError('usage', `${flags.join(' and ')} each give the known source. Keep one of them.`);
  }
  const fixed = fixedSource(options);
  const lookUp = options.sources === undefined ? () => fixed : await readSourceTable(options.sources);
  return (header) => {
    const given = lookUp(header);
    if (!given) return header.source;
    if (given.kind === 'position') return given;
    if (given.kind === 'direction') {
      return { ...given, direction: { ...given.direction, phiDeg: wrapDeg(given.direction.phiDeg) } };
    }
    if (!header.attitude) return null;
    const positionM = placeInArray(given.place, header.attitude, options.headingOffset ?? 0);
    return { kind: 'position', positionM };
  };
}

/** Refuses `--source-geodetic` for a dataset that records no attitude. */
export function checkAttitude(location: string, hasAttitude: boolean, options: Partial<SourceOptions>): void {
  if (hasAttitude || !options.sourceGeodetic) return;
  throw new ProblemError(
    'usage',
    `${location} records no latitude, longitude, altitude and heading, which --source-geodetic needs. ` +
      'Give the source in the frame of the array, with --source-position.',
  );
}

/** The files that the options name: inputs of a job, for its fingerprint and its provenance. */
export function selectionFiles({ eventList, sources }: Partial<EventOptions & SourceOptions>): string[] {
  return [eventList, sources].filter((path) => path !== undefined);
}
