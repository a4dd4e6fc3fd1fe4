import type { SumReport } from '@/api/events/coherent-sum';
import type { Direction, EventHeader } from '@/api/events/types';
import { isoTime, resultJson } from '@/api/pointing/result-json';
import { ProblemError } from '@/api/problem';
import { headerAt } from '@/datasets/events/headers';
import { overGround, sunInArray } from '@/science/geometry/ground';
import { separationDeg } from '@/science/geometry/vectors';
import { analyseEvent } from '../pointing/analysis';
import { type BeamJob, beamOf, byStrength, filteredRows } from './beam';

const NOT_FOUND = 'No direction was found, so there is no sum. Give one with --direction.';
const UNSEEN = 'No usable channel faces this direction. Choose another, or widen --field-of-view.';
const AMBIGUOUS =
  'This direction is in doubt. If another fits as well, choose with --phi-range or --direction.';

function groundOf(direction: Direction, { attitude }: EventHeader, offsetDeg: number): SumReport['ground'] {
  if (!attitude) return null;
  const { bearingDeg, elevationDeg, ellipsoid: point } = overGround(direction, attitude, offsetDeg);
  const ellipsoid = point && {
    latitude: point.latitudeDeg,
    longitude: point.longitudeDeg,
    distance: point.distanceM,
  };
  return { bearing: bearingDeg, elevation: elevationDeg, ellipsoid };
}

function sunOf(
  direction: Direction | undefined,
  { attitude, time }: EventHeader,
  offsetDeg: number,
): SumReport['sun'] {
  if (!attitude || time === null) return null;
  const sun = sunInArray(time, attitude, offsetDeg);
  return {
    phi: sun.phiDeg,
    theta: sun.thetaDeg,
    separation: direction ? separationDeg(direction, sun) : null,
  };
}

export async function reportSum(request: BeamJob): Promise<SumReport> {
  const { job, index } = request;
  const event = await analyseEvent({ job, index });
  const { events, options } = event.setup;
  const { result } = byStrength(event)[0];
  const isFound = request.direction === undefined;
  if (isFound && result.problem !== null) throw new ProblemError('invalid', result.problem);
  const header = headerAt(await events.headers(), index);
  const beam = await beamOf(request, event, await filteredRows(job, event));
  const doubts = [
    !beam && NOT_FOUND,
    beam?.sums.length === 0 && UNSEEN,
    isFound && result.ambiguous && AMBIGUOUS,
  ];
  return {
    run: header.run,
    event: header.event,
    time: isoTime(header.time),
    unit: events.unit,
    phi: beam?.direction.phiDeg ?? null,
    theta: beam?.direction.thetaDeg ?? null,
    pointing: isFound ? resultJson(result) : null,
    ground: beam && groundOf(beam.direction, header, options.headingOffset),
    sun: sunOf(beam?.direction, header, options.headingOffset),
    stokes: beam?.stokes ?? null,
    sums: beam?.sums ?? [],
    warnings: [
      ...event.setup.warnings,
      ...doubts.filter((doubt) => doubt !== false),
      ...(isFound ? result.warnings : []),
      ...(beam?.warnings ?? []),
    ],
  };
}
