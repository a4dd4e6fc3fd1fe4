import type { Pointing } from '@/api/pointing/types';
import type { PointingArray, Recording } from '../array';
import { correlationMaps } from '../correlation-map';
import { skyGrid, type SkyRange } from '../grid';
import { type MapPlan, planMap } from '../map-plan';
import { highestNode } from '../plain';

export class RefinedMethod {
  readonly #plan: MapPlan;

  constructor(array: PointingArray, range: SkyRange) {
    this.#plan = planMap(array, skyGrid({ phiRange: range.phiDeg, thetaRange: range.thetaDeg, step: 1 }), 3);
  }

  point(recording: Recording): { pointing: Pointing; drawn: () => Recording } | null {
    const [map] = correlationMaps(this.#plan, [recording], { withNodes: false });
    const pointing = highestNode(map!, this.#plan.grid, 'mean');
    return pointing && { pointing, drawn: () => recording };
  }
}
