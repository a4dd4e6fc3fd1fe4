import { type Observation, type Scan } from '@/api/holography/observation';
import { LIGHT_M_PER_S } from '@/api/locit/types';
import type { Motion } from './motion';
import { extent } from './series';

/** A dish has moved when it has gone this share of λ/D. */
const MOVED_BEAMWIDTHS = 0.25;
/** At this share of λ/D from the source, a dish has lost about a quarter of its voltage gain. */
const OFF_SOURCE_BEAMWIDTHS = 0.5;

/** `unknown`: the antenna has no pointing in the scan. */
export type Role = 'mapping' | 'still' | 'unknown';

/** By antenna id, for those with pointing; each list follows the observation's scans. */
export type Motions = ReadonlyMap<number, readonly Motion[]>;
export type Roles = ReadonlyMap<number, readonly Role[]>;

export interface RoleRules {
  readonly isCompat: boolean;
  /** Antennas that are still whatever their pointing says. */
  readonly referenceIds: readonly number[] | undefined;
}

/** Where in the observation's list one DDI's holography scans are. A scan of a single time is not one. */
export function holographyScans(scans: readonly Scan[], ddi: number, isCompat: boolean): number[] {
  const places = [...scans.keys()].filter((at) => scans[at]!.ddi === ddi && scans[at]!.times.length > 1);
  return isCompat ? places : places.sort((a, b) => scans[a]!.times[0]! - scans[b]!.times[0]!);
}

/**
 * A dish maps when it sweeps during the scan, or stands off the source at a place that changes from
 * scan to scan. An offset that never changes is a reference's pointing error.
 */
function judge(motions: readonly Motion[], movedRad: number, othersSweep: readonly boolean[]): Role[] {
  const stops = motions.flatMap(({ seen }) => (seen && seen.spreadRad <= movedRad ? [seen] : []));
  const isSteady = stops.every(({ l, m }) => Math.hypot(l - stops[0]!.l, m - stops[0]!.m) <= movedRad);
  return motions.map(({ seen }, at) => {
    if (!seen) return 'unknown';
    if (seen.spreadRad > movedRad) return 'mapping';
    const isPointingError = isSteady && (stops.length > 1 || othersSweep[at]);
    return Math.hypot(seen.l, seen.m) > movedRad && !isPointingError ? 'mapping' : 'still';
  });
}

/** A raster goes on through a loss of pointing, and through its central point if each point is a scan. */
function bridge(roles: Role[], order: readonly number[], sweeps: readonly boolean[]): void {
  const mapped = [...order.keys()].filter((step) => roles[order[step]!] === 'mapping');
  for (let next = 1; next < mapped.length; next++) {
    const span = order.slice(mapped[next - 1], mapped[next]! + 1);
    const between = span.slice(1, -1);
    const isCentre = between.length === 1 && !span.some((at) => sweeps[at]);
    if (!isCentre && between.some((at) => roles[at] !== 'unknown')) continue;
    for (const at of between) roles[at] = 'mapping';
  }
}

function shortestWavelengthM({ setups }: Observation): number {
  return LIGHT_M_PER_S / Math.max(...setups.map(({ frequenciesHz }) => extent(frequenciesHz)[1]));
}

/** The scans in which a dish wandered, or stood off the source, far enough to change a reference's gain. */
export function scansOffSource(observation: Observation, id: number, motions: readonly Motion[]): number[] {
  const limitRad =
    (OFF_SOURCE_BEAMWIDTHS * shortestWavelengthM(observation)) / observation.antennas[id]!.diameterM;
  const off = observation.scans.filter((_, at) => {
    const seen = motions[at]?.seen;
    return seen && Math.max(seen.spreadRad, Math.hypot(seen.l, seen.m)) > limitRad;
  });
  return [...new Set(off.map(({ scan }) => scan))];
}

export function assignRoles(observation: Observation, motions: Motions, rules: RoleRules): Roles {
  const { scans, setups, antennas } = observation;
  const wavelengthM = shortestWavelengthM(observation);
  const movedRad = (id: number) => (MOVED_BEAMWIDTHS * wavelengthM) / antennas[id]!.diameterM;
  const free = [...motions].filter(([id]) => !rules.referenceIds?.includes(id));
  const sweeping = (id: number, { seen }: Motion) => seen !== null && seen.spreadRad > movedRad(id);
  const sweeps = scans.map((_, at) => free.some(([id, list]) => sweeping(id, list[at]!)));
  // Where the sweeps were commanded, a dish that moves without a command is slewing or in the wind.
  const hasCommands = free.some(([id, list]) =>
    list.some((motion) => motion.isCommanded && sweeping(id, motion)),
  );
  const orders = setups.map(({ ddi }) => holographyScans(scans, ddi, rules.isCompat));

  function rolesOf(id: number, list: readonly Motion[]): Role[] {
    if (rules.referenceIds?.includes(id)) return list.map(() => 'still');
    if (rules.isCompat) return list.map(({ isCommanded }) => (isCommanded ? 'mapping' : 'still'));
    const roles = list.map((): Role => 'unknown');
    for (const order of orders) {
      const own = order.map((at) => list[at]!);
      judge(
        own,
        movedRad(id),
        order.map((at) => sweeps[at]!),
      ).forEach((role, step) => {
        const isUncommanded = role === 'mapping' && hasCommands && !own[step]!.isCommanded;
        roles[order[step]!] = isUncommanded ? 'still' : role;
      });
      bridge(roles, order, sweeps);
    }
    return roles;
  }
  return new Map([...motions].map(([id, list]) => [id, rolesOf(id, list)]));
}

/** An antenna's unbroken runs of mapping, keyed by how many scans it has sat out before each. */
export function runsOf(roles: readonly Role[], order: readonly number[]): Map<number, number[]> {
  const runs = new Map<number, number[]>();
  let satOut = 0;
  for (const at of order) {
    if (roles[at] !== 'mapping') satOut++;
    else if (runs.has(satOut)) runs.get(satOut)!.push(at);
    else runs.set(satOut, [at]);
  }
  return runs;
}
