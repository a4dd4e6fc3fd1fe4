// pueoSim's own output, IceFinal_<N>_allTree.root.
import { basename } from 'node:path';
import type { Direction, EventHeader } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { BARE_HEADER, longest, numberIn, type Recording, type Surroundings } from '../recording';
import { firstEntry, type NamedTree, numbersIn, readEntries, readTreeEvents } from '../root-trees';
import { sourceOfTravel } from './conventions';
import { runNumberOf } from './run-files';

const NS_PER_S = 1e9;

const fieldsOf = (value: unknown) => (value instanceof Object ? value : {}) as Record<string, unknown>;
const branchesOf = (member: string) => [member, 'detectorEvents'];

/** A list that the first detector event holds, whether the branch is split into its members or whole. */
function listIn(leaf: unknown, member: string): unknown[] {
  const first: unknown = Array.isArray(leaf) ? leaf[0] : undefined;
  const list = Array.isArray(first) ? first : fieldsOf(first)[member];
  return Array.isArray(list) ? list : [];
}

/** The sources of a block of entries. A whole branch holds every waveform too, so they are read one by one. */
export async function readSimulatedSources(
  passed: NamedTree,
  first: number,
  count: number,
): Promise<(Direction | null)[]> {
  const directions: (Direction | null)[] = [];
  for (let at = first; at < first + count; at++) {
    const [entry] = await readEntries(passed, { travel: branchesOf('RFdir_payload') }, at, 1);
    const vector = fieldsOf(listIn(entry!.travel, 'RFdir_payload')[0]);
    const { fX, fY, fZ } = fieldsOf(vector.fCoordinates ?? vector);
    directions.push(sourceOfTravel([numberIn(fX), numberIn(fY), numberIn(fZ)]));
  }
  return directions;
}

/** A graph for each antenna and polarisation, with times in seconds, as H and V of each antenna in turn. */
function graphsOf({ h, v }: { h?: unknown; v?: unknown }) {
  const vertical = listIn(v, 'waveformsV');
  const graphs = listIn(h, 'waveformsH')
    .flatMap((graph, antenna) => [graph, vertical[antenna]])
    .map(fieldsOf);
  const times = graphs.map(({ fX }) => numbersIn(fX) ?? []);
  return {
    waveforms: graphs.map(({ fY }) => (numbersIn(fY)?.length ? numbersIn(fY) : undefined)),
    startNs: times.map((axis) => NS_PER_S * (axis[0] ?? 0)),
    stepNs: times.map((axis) => (NS_PER_S * (axis[axis.length - 1]! - axis[0]!)) / (axis.length - 1)),
  };
}

/** For a run that has no pueoEvent files. The antennas are in the order of the rows of qrh.dat. */
export async function openSimulator(events: NamedTree, around: Surroundings): Promise<Recording> {
  const leaves = { event: [], h: branchesOf('waveformsH'), v: branchesOf('waveformsV') };
  const { waveforms, stepNs } = graphsOf(await firstEntry(events, leaves));
  const step = stepNs.find((one) => one > 0);
  if (!step) {
    throw new ProblemError(
      'invalid',
      `The first event of ${events.path} has no waveforms. Import the run's event file with it.`,
    );
  }
  const run = runNumberOf(basename(events.path)) ?? null;
  const headers = async (first: number, count: number) =>
    (await readSimulatedSources(events, first, count)).map((direction, at): EventHeader => ({
      ...BARE_HEADER,
      run,
      event: first + at,
      source: direction && { kind: 'direction', direction },
    }));
  return {
    name: events.path,
    format: 'pueo-simulator',
    channels: { count: waveforms.length },
    sampling: { count: longest(waveforms), firstNs: 0, stepNs: step },
    samples: { dtype: 'float32', unit: 'V' },
    read: (wanted) => readTreeEvents({ events, leaves, headers, waveforms: graphsOf }, wanted, around),
  };
}
