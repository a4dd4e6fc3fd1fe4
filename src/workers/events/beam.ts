import type { Beam } from '@/api/events/frame';
import type { Direction } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { readResponses, responseFor } from '@/datasets/response/read';
import { sees } from '@/science/geometry/masks';
import { wrapDeg } from '@/science/geometry/vectors';
import { prepare } from '@/science/skymap/prepare';
import { dispersionOf } from '@/science/waveform/dispersion';
import { lagsNs, sumsToward } from '@/science/waveform/in-direction';
import { cached } from '../cache';
import type { EventAnalysis, PolAnalysis } from '../pointing/analysis';
import { type PointingJob, setupFor } from '../pointing/setup';

/** One event, and how its coherent sum is made. */
export interface BeamJob {
  readonly job: PointingJob;
  readonly index: number;
  readonly direction?: readonly [phiDeg: number, thetaDeg: number] | undefined;
  readonly response: { readonly path: string; readonly stamp: string } | null;
}

const cachedDispersions = cached(2, async ({ path }: NonNullable<BeamJob['response']>) => {
  const responses = await readResponses(path);
  return new Map([...responses].map(([pol, response]) => [pol, dispersionOf(response)]));
});

/** The polarisations with the clearest pulse first. */
export function byStrength({ pols }: EventAnalysis): [PolAnalysis, ...PolAnalysis[]] {
  const strength = ({ result }: PolAnalysis) => result.snr ?? result.sum ?? result.peak ?? 0;
  const standing = ({ result }: PolAnalysis) =>
    Number(result.phi !== null) +
    Number(result.problem === null) +
    Number(result.phi !== null || result.warnings.length > 0);
  return [...pols].sort((a, b) => standing(b) - standing(a) || strength(b) - strength(a)) as [PolAnalysis];
}

/** The filtered rows of the usable channels, by index in the store, also of polarisations not pointed. */
export async function filteredRows(
  job: PointingJob,
  { raw, pols }: EventAnalysis,
): Promise<Map<number, Float32Array>> {
  const rows = new Map<number, Float32Array>();
  if (!raw) return rows;
  const everyPol = await setupFor({ ...job, options: { ...job.options, pol: undefined } });
  for (const { pol, array, channelIndices } of everyPol.pols) {
    const pointed = pols.find(({ setup }) => setup.pol === pol)?.analysis;
    const { recording } = pointed ?? prepare(array, raw, channelIndices, job.options);
    recording.rows.forEach((row, at) => row && rows.set(channelIndices[at]!, row));
  }
  return rows;
}

export function beamDirection(
  { direction }: BeamJob,
  { result: { phi, theta } }: PolAnalysis,
): Direction | null {
  if (direction) return { phiDeg: wrapDeg(direction[0]), thetaDeg: direction[1] };
  return phi === null || theta === null ? null : { phiDeg: phi, thetaDeg: theta };
}

/** Null when no direction was found or given. */
export async function beamOf(
  request: BeamJob,
  event: EventAnalysis,
  rows: ReadonlyMap<number, Float32Array>,
): Promise<Beam | null> {
  const [mapped] = byStrength(event);
  const direction = beamDirection(request, mapped);
  if (!event.raw) throw new ProblemError('damaged', mapped.result.problem ?? '');
  const { response } = request;
  const dispersions = response && (await cachedDispersions(response));
  if (!direction) return null;
  const { channels, sampling } = event.setup.instrument;
  const { array, channelIndices } = mapped.setup;
  const { wavefront, fieldOfViewDeg } = array;
  const sums = sumsToward(
    {
      channels,
      sampling,
      rows,
      startNs: event.raw.startNs,
      wavefront,
      fieldOfViewDeg,
      dispersionOf: (pol) => response && responseFor(response.path, dispersions!, pol),
    },
    direction,
  );
  const pairs = array.pairs
    .map(([a, b]) => [channelIndices[a]!, channelIndices[b]!] as const)
    .filter((ends) =>
      ends.every((end) => rows.has(end) && sees(channels[end]!, direction.phiDeg, fieldOfViewDeg)),
    );
  return { ...sums, direction, pairs, lagsNs: lagsNs(channels, direction, wavefront) };
}
