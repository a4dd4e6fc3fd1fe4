import type { EventList, Scatter } from '@/api/events/frame';
import { type ListRequest, UNJUDGED } from '@/api/events/methods';
import type { HeaderColumns } from '@/api/events/types';
import { selectEvents } from '@/datasets/selection';
import { readVerdicts } from '@/datasets/verdicts/file';
import { type Axis, extentOf, thin } from '@/science/columns/bins';
import { applyTest, keptRows } from '@/science/columns/filter';
import { sortedRows } from '@/science/columns/sort';
import { directionOf } from '@/science/geometry/vectors';
import { cachedEvents, type EventsRef } from '../open-events';

const SCATTER_BINS = { across: 80, up: 50 };

/** Each word's place in the alphabet, so that words sort as numbers do. A missing one is NaN. */
function ranksOf(words: readonly (string | null)[]): Float64Array {
  const distinct = [...new Set(words)].filter((word) => word !== null).sort();
  const ranks = new Map<string | null, number>(distinct.map((word, rank) => [word, rank]));
  return new Float64Array(words.length).map((_, row) => ranks.get(words[row]!) ?? NaN);
}

async function verdictColumn(path: string, { run, event }: HeaderColumns): Promise<(string | null)[]> {
  const byEvent = new Map<number, Map<number, string | null>>();
  for (const given of (await readVerdicts(path)).verdicts) {
    const ofEvent = byEvent.get(given.event) ?? new Map<number, string | null>();
    byEvent.set(given.event, ofEvent.set(given.run ?? NaN, given.verdict));
  }
  return Array.from(event, (number, row) => byEvent.get(number)?.get(run?.[row] ?? NaN) ?? null);
}

/** The known sources as seen from (0, 0, 0). */
function sourceColumns(headers: HeaderColumns): [phi: Float64Array, theta: Float64Array] | null {
  const { event, sourcePhiDeg, sourceThetaDeg, sourcePositionM: positions } = headers;
  if (!positions) return sourcePhiDeg && sourceThetaDeg && [sourcePhiDeg, sourceThetaDeg];
  const [phi, theta] = [sourcePhiDeg, sourceThetaDeg].map(
    (column) => column?.slice() ?? event.map(() => NaN),
  );
  for (let row = 0; row < event.length; row++) {
    const { phiDeg, thetaDeg } = directionOf([
      positions[3 * row]!,
      positions[3 * row + 1]!,
      positions[3 * row + 2]!,
    ]);
    if (Number.isFinite(thetaDeg)) [phi![row], theta![row]] = [phiDeg, thetaDeg];
  }
  return [phi!, theta!];
}

function scatterOf(x: Float64Array, y: Float64Array, mask: Uint8Array): Scatter | null {
  const axisOf = (values: Float64Array, bins: number): Axis | null => {
    const extent = extentOf(values);
    return extent && { values, bins, extent: extent[1] > extent[0] ? extent : [extent[0], extent[0] + 1] };
  };
  const [across, up] = [axisOf(x, SCATTER_BINS.across), axisOf(y, SCATTER_BINS.up)];
  if (!across || !up) return null;
  const { kept, rest } = thin(across, up, mask);
  const points = (rows: Uint32Array) => Float64Array.from([...rows].flatMap((row) => [x[row]!, y[row]!]));
  return { selected: points(kept.rows), others: points(rest.rows) };
}

async function sortedBy({ path, sort }: ListRequest, headers: HeaderColumns): Promise<Uint32Array | null> {
  if (!sort) return null;
  if (sort.key === 'verdict') return sortedRows(ranksOf(await verdictColumn(path, headers)), sort.descending);
  if (sort.key === 'trigger') return headers.trigger && sortedRows(ranksOf(headers.trigger), sort.descending);
  if (sort.key === 'time') return headers.time && sortedRows(headers.time, sort.descending);
  const { run, event } = headers;
  const byEvent = sortedRows(event, sort.descending);
  if (!run) return byEvent;
  const runs = event.map((_, at) => run[byEvent[at]!]!);
  return sortedRows(runs, sort.descending).map((at) => byEvent[at]!);
}

export async function listEvents(request: ListRequest & EventsRef): Promise<EventList> {
  const { path, verdict, sourceBox } = request;
  const headers = await (await cachedEvents(request)).headers();
  const mask = new Uint8Array(headers.event.length);
  for (const index of await selectEvents(path, headers, request)) mask[index] = 1;
  if (verdict !== undefined) {
    (await verdictColumn(path, headers)).forEach(
      (given, row) => (mask[row]! &= Number((given ?? UNJUDGED) === verdict)),
    );
  }
  const sources = sourceColumns(headers);
  if (sources && sourceBox) {
    applyTest(mask, { values: sources[0], min: sourceBox.phi[0], max: sourceBox.phi[1] });
    applyTest(mask, { values: sources[1], min: sourceBox.theta[0], max: sourceBox.theta[1] });
  }
  const { time } = headers;
  return {
    // Shared memory cannot pass to the window.
    order: keptRows(mask, await sortedBy(request, headers)).slice(),
    timing:
      time &&
      scatterOf(
        time,
        time.map((seconds) => seconds - Math.floor(seconds)),
        mask,
      ),
    sources: sources && scatterOf(...sources, mask),
  };
}
