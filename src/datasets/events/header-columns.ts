import type { HeaderColumns } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { holdsTimes, readNumbers, readUnixSeconds } from '@/formats/cf';
import type { ZarrArray } from '@/formats/zarr';
import { HEADER_QUANTITIES } from './format';
import { readVectors } from './instrument';
import { unitFactor, type Variables } from './variables';

/** CF times, or plain numbers that count from 1970. */
async function readTimes(array: ZarrArray): Promise<Float64Array> {
  if (holdsTimes(array)) return readUnixSeconds(array);
  const secondsEach = unitFactor(array, 's');
  return (await readNumbers(array)).map((count) => count * secondsEach);
}

export async function readHeaderColumns(
  location: string,
  variables: Variables,
  count: number,
): Promise<HeaderColumns> {
  const event =
    (await variables.numbers('event', ['event'])) ??
    Float64Array.from({ length: count }, (_, index) => index);
  if (!event.every((number) => Math.abs(number) <= Number.MAX_SAFE_INTEGER)) {
    throw new ProblemError(
      'invalid',
      `${location}: "event" has a number that is missing or above 2^53. Number the events anew.`,
    );
  }
  const quantities = Object.entries(HEADER_QUANTITIES).map(
    async ([column, [name, unit]]) => [column, await variables.numbers(name, ['event'], unit)] as const,
  );
  return {
    ...(Object.fromEntries(await Promise.all(quantities)) as Record<
      keyof typeof HEADER_QUANTITIES,
      Float64Array | null
    >),
    event,
    run: await variables.numbers('run', ['event']),
    time: await variables.numbers('time', ['event'], undefined, readTimes),
    trigger: await variables.labels('trigger', 'event'),
    sourcePositionM: await readVectors(variables, 'source_position', 'event'),
  };
}
