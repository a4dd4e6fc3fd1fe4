import type { Channel } from '@/api/events/types';
import { norm, subtract } from '@/science/geometry/vectors';

/** Room for a geometry that went through a table or single precision, and far below any real change. */
const TOLERANCE = { metres: 1e-3, ns: 2e-3 };

type Placement = Pick<Channel, 'positionM' | 'delayNs'>;

/** How two descriptions of one channel differ, as "is 2 m apart"; null if they do not. */
export function placementDifference(a: Placement, b: Placement): string | null {
  const [metres, ns] = [norm(subtract(a.positionM, b.positionM)), Math.abs(a.delayNs - b.delayNs)];
  if (metres > TOLERANCE.metres) return `has positions ${metres.toPrecision(3)} m apart`;
  return ns > TOLERANCE.ns ? `has cable delays ${ns.toPrecision(3)} ns apart` : null;
}

/** Why two runs are not of one array with one survey; null if they are. */
export function arrayDifference(a: readonly Channel[], b: readonly Channel[]): string | null {
  if (a.length !== b.length) return `they have ${a.length} and ${b.length} channels`;
  const byLabel = new Map(b.map((channel) => [channel.label, channel]));
  for (const channel of a) {
    const twin = byLabel.get(channel.label);
    const difference = twin ? placementDifference(channel, twin) : 'is in only one';
    if (difference) return `channel ${channel.label} ${difference}`;
  }
  return null;
}
