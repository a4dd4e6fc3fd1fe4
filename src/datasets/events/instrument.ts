import type { Channel, Instrument, Sampling } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import type { ZarrGroup } from '@/formats/zarr';
import { sectorSpacingDeg } from '@/science/geometry/pairs';
import { wrapDeg } from '@/science/geometry/vectors';
import type { Sizes, Variables } from './variables';

/** How far, in steps, a sample's time may lie from the even grid: room for rounding, not for jitter. */
const UNEVENNESS = 0.05;
/** No digitiser is faster than this: times that seem so are in another unit. */
const SHORTEST_STEP_NS = 1e-4;

const finiteOrNull = (value: number | undefined) =>
  value !== undefined && Number.isFinite(value) ? value : null;
const textOrNull = (text: string | undefined) => (text === undefined || text === '' ? null : text);

export async function readInstrument(
  location: string,
  group: ZarrGroup,
  variables: Variables,
  sizes: Sizes,
): Promise<Instrument> {
  const refractiveIndex = Number(group.attributes.refractive_index ?? 1);
  if (!(refractiveIndex > 0 && Number.isFinite(refractiveIndex))) {
    throw new ProblemError(
      'invalid',
      `${location} has a refractive_index that is not a positive number. Mend it with "boresight zarr attrs".`,
    );
  }
  const channels = await readChannels(location, variables, sizes.channel);
  checkChannels(location, channels);
  const timesNs = await variables.numbers('sample', ['sample'], 'ns');
  return { channels, sampling: samplingOf(location, timesNs!), refractiveIndex };
}

/** Three numbers per row, as x, y, z even if the store's `xyz` labels give another order. */
export async function readVectors(
  variables: Variables,
  name: string,
  along: 'channel' | 'event',
): Promise<Float64Array | null> {
  const stored = await variables.numbers(name, [along, 'xyz'], 'm');
  const labels = stored && (await variables.labels('xyz', 'xyz'))?.map((label) => label.toLowerCase());
  const order = ['x', 'y', 'z'].map((axis) => labels?.indexOf(axis) ?? -1);
  if (!stored || order.includes(-1)) return stored;
  return stored.map((_, at) => stored[at - (at % 3) + order[at % 3]!]!);
}

async function readChannels(location: string, variables: Variables, count: number): Promise<Channel[]> {
  const [positions, [labels, antennas, pols, rings, subarrays], delays, azimuths, elevations, sectors] =
    await Promise.all([
      readVectors(variables, 'position', 'channel'),
      Promise.all(
        ['channel', 'antenna', 'pol', 'ring', 'subarray'].map((name) => variables.labels(name, 'channel')),
      ),
      variables.numbers('delay', ['channel'], 'ns'),
      variables.numbers('azimuth', ['channel'], 'deg'),
      variables.numbers('elevation', ['channel'], 'deg'),
      variables
        .labels('sector', 'channel')
        .then((names) => names?.map((name) => finiteOrNull(Number(name || NaN)))),
    ]);
  if (!azimuths && sectors?.some((sector) => sector !== null && sector < 1)) {
    throw new ProblemError(
      'invalid',
      `${location} has a "sector" below 1 and no "azimuth", so the boresights are unknown. Number the sectors from 1, or add "azimuth".`,
    );
  }
  const spacingDeg = sectorSpacingDeg(sectors ?? []);
  // Polarisations are matched without regard to case, so "h" and "H" are one.
  const spelling = (pol: string | undefined) =>
    pols?.find((other) => other.toLowerCase() === pol?.toLowerCase());
  return Array.from({ length: count }, (_, at) => {
    const label = labels?.[at] ?? String(at);
    const sector = sectors?.[at] ?? null;
    const sectorAzimuthDeg =
      sector === null || spacingDeg === null ? null : wrapDeg((sector - 1) * spacingDeg);
    return {
      label,
      antenna: textOrNull(antennas?.[at]) ?? label,
      pol: textOrNull(spelling(pols?.[at])),
      positionM: [positions![3 * at]!, positions![3 * at + 1]!, positions![3 * at + 2]!],
      delayNs: delays?.[at] ?? 0,
      azimuthDeg: finiteOrNull(azimuths?.[at]) ?? sectorAzimuthDeg,
      elevationDeg: finiteOrNull(elevations?.[at]),
      sector,
      ring: textOrNull(rings?.[at]),
      subarray: textOrNull(subarrays?.[at]),
    };
  });
}

function checkChannels(location: string, channels: readonly Channel[]): void {
  const seen = new Set<string>();
  for (const { label, positionM, delayNs } of channels) {
    const complain = (fault: string) =>
      new ProblemError('invalid', `${location}: channel "${label}" ${fault}`);
    if (seen.has(label)) throw complain('occurs twice. Give each channel a label of its own.');
    seen.add(label);
    if (!positionM.every(Number.isFinite))
      throw complain('has no finite "position". Give it one, or drop the channel.');
    if (!Number.isFinite(delayNs)) throw complain('has no finite "delay". Give it one, or drop the channel.');
  }
}

function samplingOf(location: string, timesNs: Float64Array): Sampling {
  const count = timesNs.length;
  const firstNs = timesNs[0]!;
  const stepNs = (timesNs[count - 1]! - firstNs) / (count - 1);
  const isEven =
    stepNs > 0 && timesNs.every((ns, at) => Math.abs(ns - firstNs - at * stepNs) <= UNEVENNESS * stepNs);
  if (!isEven) {
    throw new ProblemError(
      'invalid',
      `${location}: the times in "sample" do not rise evenly. Resample the waveforms on an even grid.`,
    );
  }
  if (stepNs < SHORTEST_STEP_NS) {
    throw new ProblemError(
      'invalid',
      `${location}: "sample" steps by ${stepNs.toPrecision(3)} ns. If its times are in seconds, give it the attribute units: "s".`,
    );
  }
  return { count, firstNs, stepNs };
}
