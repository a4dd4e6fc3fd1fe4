import type { GivenMap, NumberedMap } from '@/api/holography/dictionary';
import type { Observation } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import { antennaIdsOf } from './antennas';
import type { Roles } from './roles';

interface Setting {
  readonly observation: Observation;
  readonly roles: Roles;
  /** For maps that name no DDI of their own. */
  readonly ddis: readonly number[];
  readonly excludedIds: readonly number[];
  readonly warn: (message: string) => void;
}

function adoptAntennas(
  { ant, map }: GivenMap,
  places: readonly number[],
  setting: Setting,
): NumberedMap['ant'] {
  const { observation, roles, excludedIds, warn } = setting;
  const nameOf = (id: number) => observation.antennas[id]!.name;
  const idsOf = (names: readonly string[]) =>
    [...new Set(antennaIdsOf(observation, names, 'The dictionary'))].filter(
      (id) => !excludedIds.includes(id),
    );
  const moves = (id: number) => places.some((at) => roles.get(id)?.[at] === 'mapping');
  const entries = Object.entries(ant).flatMap(([typed, typedReferences]): [string, string[]][] => {
    const [id] = idsOf([typed]);
    const referenceIds = idsOf(typedReferences).filter((other) => other !== id);
    if (id === undefined) return [];
    if (!roles.has(id) || referenceIds.length === 0) {
      warn(
        `${nameOf(id)} has no ${roles.has(id) ? 'reference' : 'pointing'} in map ${map}, and is left out of it.`,
      );
      return [];
    }
    if (!moves(id)) warn(`${nameOf(id)} is a mapping antenna of map ${map}, but does not move in its scans.`);
    for (const other of referenceIds) {
      if (moves(other))
        warn(
          `${nameOf(other)} is a reference in map ${map}, but moves in its scans: the beam will be wrong.`,
        );
      if (!observation.antennaIds.includes(other))
        warn(`The reference ${nameOf(other)} has no visibilities.`);
    }
    return [[nameOf(id), referenceIds.map(nameOf)]];
  });
  return Object.fromEntries(entries);
}

/** A user's dictionary, with a DDI for every map and only the scans and antennas that can be used. */
export function adoptGivenMaps(given: readonly GivenMap[], setting: Setting): NumberedMap[] {
  const { scans, path } = setting.observation;
  const maps = given.flatMap((entry) =>
    (entry.ddi === undefined ? setting.ddis : [entry.ddi]).flatMap((ddi) => {
      const places = [...scans.keys()].filter(
        (at) => scans[at]!.ddi === ddi && entry.scans.includes(scans[at]!.scan),
      );
      const isHeld = (scan: number) => places.some((at) => scans[at]!.scan === scan);
      const lacking = entry.scans.filter((scan) => !isHeld(scan));
      if (lacking.length > 0) {
        setting.warn(
          `Scan ${lacking.join(', ')} of map ${entry.map} is not a holography scan in DDI ${ddi}, and is left out.`,
        );
      }
      if (places.length === 0) return [];
      const held = [...new Set(entry.scans.filter(isHeld))];
      return [{ ddi, map: entry.map, scans: held, ant: adoptAntennas(entry, places, setting) }];
    }),
  );
  if (maps.length > 0) return maps;
  const list = (key: 'scan' | 'ddi') => [...new Set(scans.map((scan) => scan[key]))].join(', ');
  throw new ProblemError(
    'invalid',
    `The dictionary names no holography scan of ${path}. Choose from scans ${list('scan')} in DDI ${list('ddi')}.`,
  );
}
