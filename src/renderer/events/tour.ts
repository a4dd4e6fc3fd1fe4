import type { AnalysisInputs } from '@/api/events/methods';

/** An event by its index. With `pol`, the polarisation that it will be shown in. */
export interface Stop {
  readonly index: number;
  readonly pol?: string | null;
}

/** An order of events that another view keeps, such as the filtered rows of a scan. */
export interface Tour {
  /** Follows the position: "37 of 412, filtered". */
  readonly label: string;
  /** From 0. */
  readonly position: number;
  readonly count: number;
  /** The index, in its dataset, of the event at this position. */
  readonly eventIndex: number;
  readonly pol: string | null;
  /** The events before and after it that lie in the same dataset, to be fetched ahead. */
  readonly neighbours: readonly Stop[];
  /** What the events were analysed with. The user may change them for a second look. */
  readonly options: AnalysisInputs;
  readonly goTo: (position: number) => void;
}

/** Where the user is among the events that the arrows step through. */
export interface Itinerary {
  /** The event asked for. Null while there is none. */
  readonly index: number | null;
  /** From 0; -1 for an event that was reached by its number and lies outside the selection. */
  readonly position: number;
  readonly count: number;
  readonly label: string;
  /** The events that a step would show. */
  readonly neighbours: readonly Stop[];
  readonly goTo: (position: number) => void;
  readonly step: (by: 1 | -1) => void;
  /** Shows any event of the dataset. */
  readonly visit: (index: number) => void;
}
