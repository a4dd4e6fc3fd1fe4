import type { Waveforms } from '@/api/events/types';
import type { Skymap } from '@/api/pointing/methods';
import type { PointingOptions, SkyOptions } from '@/api/pointing/options';
import { NO_POINTING, type Pointing } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import type { PointingArray, Recording } from './array';
import { type CorrelationMap, correlationMaps } from './correlation-map';
import { skyGrid, skyRange } from './grid';
import { type MapPlan, planMap } from './map-plan';
import { highestNode } from './plain';
import { prepare, type Prepared } from './prepare';
import { RefinedMethod } from './refined/method';

const ALL_MASKED =
  'No pair of usable channels sees the azimuths searched. Widen --phi-range or --field-of-view.';

export interface Analysis {
  readonly pointing: Pointing;
  /** The waveforms after the filters. */
  readonly recording: Recording;
  /** What the map is drawn from: with the refined method, the pulse alone. Null if there is a problem. */
  readonly drawn: (() => Recording) | null;
  readonly ready?: CorrelationMap;
}

/** Points the events of one polarisation of one array, and keeps what they share. */
export class Pointer {
  readonly #array: PointingArray;
  readonly #options: PointingOptions;
  readonly #location: string;
  #plan: MapPlan | undefined;
  #refined: RefinedMethod | undefined;

  /** `location` names the dataset in refusals. */
  constructor(array: PointingArray, options: PointingOptions, location: string) {
    this.#location = location;
    this.#array = array;
    this.#options = options;
  }

  /** `channelIndices` says where the array's channels are in the events. */
  analyse(events: readonly Waveforms[], channelIndices: readonly number[], withMaps: boolean): Analysis[] {
    const prepared = this.#naming(() =>
      events.map((event) => prepare(this.#array, event, channelIndices, this.#options)),
    );
    const usable = prepared.filter(({ problem }) => problem === null);
    const found = this.#naming(() =>
      this.#options.method === 'plain' ? this.#plain(usable, withMaps) : this.#refine(usable),
    );
    return prepared.map((event) => {
      const { recording, leftOut, carriersMhz, problem } = event;
      const outcome = found[usable.indexOf(event)];
      const pointing = outcome?.pointing ?? { ...NO_POINTING, problem: problem ?? ALL_MASKED };
      return { drawn: null, ...outcome, recording, pointing: { ...pointing, leftOut, carriersMhz } };
    });
  }

  /** The map of the sky searched, or of `view`. */
  map({ drawn, ready }: Analysis, view?: SkyOptions): Skymap | null {
    if (!drawn) return null;
    const plan = this.#naming(() =>
      view ? planMap(this.#array, skyGrid(view), this.#options.upsample) : this.#mapPlan(),
    );
    const { sum, coverage } =
      !view && ready?.sum
        ? ready
        : this.#naming(() => correlationMaps(plan, [drawn()], { withNodes: true })[0]!);
    const { combine } = this.#options;
    const values = sum!.map((node, at) => {
      const pairs = coverage[at % coverage.length]!;
      if (pairs === 0) return NaN;
      return combine === 'mean' ? node / pairs : node;
    });
    return { grid: plan.grid, values, combine, coverage };
  }

  #naming<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      throw new ProblemError(error.kind, `${this.#location} cannot be pointed. ${error.message}`, {
        cause: error,
      });
    }
  }

  #mapPlan(): MapPlan {
    return (this.#plan ??= planMap(this.#array, skyGrid(this.#options), this.#options.upsample));
  }

  #plain(events: readonly Prepared[], withNodes: boolean): (Omit<Analysis, 'recording'> | null)[] {
    const plan = this.#mapPlan();
    const maps = correlationMaps(
      plan,
      events.map(({ recording }) => recording),
      { withNodes },
    );
    return maps.map((ready, at) => {
      const pointing = highestNode(ready, plan.grid, this.#options.combine);
      return pointing && { pointing, ready, drawn: () => events[at]!.recording };
    });
  }

  #refine(events: readonly Prepared[]): (Omit<Analysis, 'recording'> | null)[] {
    const method = (this.#refined ??= new RefinedMethod(this.#array, skyRange(this.#options)));
    return events.map(({ recording }) => method.point(recording));
  }
}
