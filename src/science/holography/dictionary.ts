import { compareNames, type GivenMap, type NumberedMap } from '@/api/holography/dictionary';
import type { Observation } from '@/api/holography/observation';
import type { DictionaryOptions } from '@/api/holography/options';
import { ProblemError } from '@/api/problem';
import { antennaIdsOf, baselineM } from './antennas';
import { findMaps, type FoundMap } from './find-maps';
import { adoptGivenMaps } from './given-maps';
import { type Motions, type RoleRules, type Roles, scansOffSource } from './roles';

export interface DictionaryRequest {
  readonly observation: Observation;
  readonly motions: Motions;
  readonly roles: Roles;
  readonly rules: RoleRules;
  readonly options: DictionaryOptions;
  readonly given: readonly GivenMap[] | undefined;
}

type Warn = (message: string) => void;

function selectDdis({ observation: { setups, path }, options }: DictionaryRequest, warn: Warn): number[] {
  const present = setups.map(({ ddi }) => ddi);
  if (options.ddi === 'all') return present;
  const absent = options.ddi.filter((ddi) => !present.includes(ddi));
  const lack = `${path} has no holography scans in DDI ${absent.join(', ')}.`;
  if (absent.length === options.ddi.length) {
    throw new ProblemError('invalid', `${lack} Choose from: ${present.join(', ')}.`);
  }
  if (absent.length > 0) warn(lack);
  return options.ddi.filter((ddi) => present.includes(ddi));
}

function chooseReferences(
  { observation, options }: DictionaryRequest,
  found: FoundMap,
  warn: Warn,
): NumberedMap {
  const { baselineAverageDistance: withinM, baselineAverageNearest: nearest } = options;
  const entries = found.mappingIds.flatMap((id): [string, string[]][] => {
    const antenna = observation.antennas[id]!;
    const references = found.referenceIds
      .map((other) => observation.antennas[other]!)
      .filter((other) => withinM === 'all' || baselineM(antenna, other) < withinM)
      .sort((a, b) => baselineM(antenna, a) - baselineM(antenna, b))
      .slice(0, nearest === 'all' ? undefined : nearest);
    if (references.length > 0) return [[antenna.name, references.map(({ name }) => name).sort(compareNames)]];
    const reach = withinM === 'all' ? '' : ` within ${withinM} m`;
    warn(`${antenna.name} has no reference${reach} in map ${found.map}, and is left out of it.`);
    return [];
  });
  const { ddi, map, scans } = found;
  return { ddi, map, scans, ant: Object.fromEntries(entries.sort(([a], [b]) => compareNames(a, b))) };
}

function generate(
  request: DictionaryRequest,
  ddis: number[],
  excludedIds: number[],
  warn: Warn,
): NumberedMap[] {
  const { observation, rules } = request;
  const isUsable = (id: number) => observation.antennaIds.includes(id) && !excludedIds.includes(id);
  const roles = new Map([...request.roles].filter(([id]) => isUsable(id)));
  // A reference that the user vouches for needs no pointing.
  for (const id of rules.referenceIds?.filter(isUsable) ?? []) roles.set(id, []);
  const found = findMaps(observation, roles, rules).filter(({ ddi }) => ddis.includes(ddi));
  if (found.length === 0) {
    throw new ProblemError(
      'invalid',
      `${observation.path}: none of the antennas in use moves across the source in the holography scans. ` +
        'Check that DIRECTION and TARGET in its POINTING table hold the raster, and which antennas are ' +
        'excluded or named as references.',
    );
  }
  if (found.every(({ referenceIds }) => referenceIds.length === 0)) {
    const unseen = observation.antennaIds.filter((id) => isUsable(id) && !roles.has(id));
    const remedy =
      unseen.length > 0
        ? `There is no pointing for ${unseen.map((id) => observation.antennas[id]!.name).join(', ')}: if they stayed on it,`
        : 'In VLA data from before 2023 the references only seem to move:';
    throw new ProblemError(
      'invalid',
      `${observation.path}: no antenna in use is seen to stay on the source, so there is no reference. ${remedy} name them with --references.`,
    );
  }
  return found.map((map) => chooseReferences(request, map, warn));
}

function selectMap(maps: NumberedMap[], { options, observation }: DictionaryRequest): NumberedMap[] {
  if (options.map === undefined) return maps;
  const chosen = maps.filter(({ map }) => map === options.map);
  if (chosen.length > 0) return chosen.map((entry) => ({ ...entry, map: 0 }));
  const known = [...new Set(maps.map(({ map }) => map))].join(', ');
  throw new ProblemError('invalid', `${observation.path} has no map ${options.map}. Choose from: ${known}.`);
}

/** A dish that is stowed or slewing has no commanded offset, and so passes for a reference. */
function warnOfStrays(maps: readonly NumberedMap[], request: DictionaryRequest, warn: Warn): void {
  const { observation, motions, rules } = request;
  for (const [id, own] of motions) {
    const { name } = observation.antennas[id]!;
    const served = maps.filter(({ ant }) =>
      Object.values(ant).some((references) => references.includes(name)),
    );
    const off = scansOffSource(observation, id, own).filter((scan) =>
      served.some(({ scans }) => scans.includes(scan)),
    );
    if (off.length === 0 || rules.referenceIds?.includes(id)) continue;
    warn(
      `The reference ${name} is off the source in scan ${off.join(', ')}, which distorts the beams unless it is flagged there. ` +
        `Leave it out with --exclude-antennas ${name}.`,
    );
  }
}

/** The maps to extract: the user's own, checked against the observation, or else those found in it. */
export function makeDictionary(request: DictionaryRequest): { maps: NumberedMap[]; warnings: string[] } {
  const { observation, options, given } = request;
  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  const excludedIds = antennaIdsOf(observation, options.excludeAntennas ?? [], '--exclude-antennas');
  const hasOwnDdis = given?.every(({ ddi }) => ddi !== undefined) ?? false;
  if (hasOwnDdis && options.ddi !== 'all') warn('--ddi is ignored: the dictionary names its own DDIs.');
  if (given && (options.baselineAverageDistance !== 'all' || options.baselineAverageNearest !== 'all')) {
    warn('The choice of references by distance or number is ignored: the dictionary names its own.');
  }
  const ddis = hasOwnDdis ? [] : selectDdis(request, warn);
  const maps = given
    ? adoptGivenMaps(given, { observation, roles: request.roles, ddis, excludedIds, warn })
    : generate(request, ddis, excludedIds, warn);
  const selected = selectMap(maps, request);
  warnOfStrays(selected, request, warn);
  return { maps: selected, warnings: [...warnings] };
}
