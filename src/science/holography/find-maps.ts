import type { Observation } from '@/api/holography/observation';
import { holographyScans, type RoleRules, type Roles, runsOf } from './roles';

/** A raster in one DDI, with every reference that it could use. */
export interface FoundMap {
  readonly ddi: number;
  readonly map: number;
  readonly scans: readonly number[];
  readonly mappingIds: readonly number[];
  readonly referenceIds: readonly number[];
}

interface Raster {
  /** Places in the observation's list of scans, in the order observed. */
  readonly places: readonly number[];
  readonly mappingIds: readonly number[];
}

function distinctRuns(roles: Roles, order: readonly number[]): Raster[] {
  const rasters = new Map<string, Raster>();
  for (const [id, list] of roles) {
    for (const places of runsOf(list, order).values()) {
      const earlier = rasters.get(places.join())?.mappingIds ?? [];
      rasters.set(places.join(), { places, mappingIds: [...earlier, id] });
    }
  }
  return [...rasters.values()].sort((a, b) => order.indexOf(a.places[0]!) - order.indexOf(b.places[0]!));
}

/** Runs that share scans are one raster, of which some antenna missed a part, unless that leaves no reference. */
function joinOverlapping(runs: readonly Raster[], order: readonly number[], antennas: number): Raster[] {
  const groups: Raster[][] = [];
  for (const run of runs) {
    const last = groups.at(-1);
    if (last?.some(({ places }) => places.includes(run.places[0]!))) last.push(run);
    else groups.push([run]);
  }
  return groups.flatMap((group) => {
    const mappingIds = [...new Set(group.flatMap((run) => run.mappingIds))];
    const places = new Set(group.flatMap((run) => run.places));
    return mappingIds.length < antennas
      ? [{ places: order.filter((at) => places.has(at)), mappingIds }]
      : group;
  });
}

/** The maps of an observation, numbered by their first scan. `roles` holds the antennas that may be used. */
export function findMaps({ scans, setups }: Observation, roles: Roles, rules: RoleRules): FoundMap[] {
  const isReference = (id: number, { places, mappingIds }: Raster) => {
    if (rules.referenceIds) return rules.referenceIds.includes(id);
    if (rules.isCompat) return !mappingIds.includes(id);
    const during = places.map((at) => roles.get(id)![at]);
    return during.includes('still') && !during.includes('mapping');
  };
  const found = setups.flatMap(({ ddi }) => {
    const order = holographyScans(scans, ddi, rules.isCompat);
    const runs = distinctRuns(roles, order);
    return (rules.isCompat ? runs : joinOverlapping(runs, order, roles.size)).map((raster) => ({
      ddi,
      scans: raster.places.map((at) => scans[at]!.scan),
      mappingIds: raster.mappingIds,
      referenceIds: [...roles.keys()].filter((id) => isReference(id, raster)),
    }));
  });
  const ranked = [...found].sort((a, b) => a.scans[0]! - b.scans[0]! || a.scans.length - b.scans.length);
  const lists = [...new Set(ranked.map((map) => map.scans.join()))];
  return found.map((map) => ({ ...map, map: lists.indexOf(map.scans.join()) }));
}
