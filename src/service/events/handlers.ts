import { writeFile } from 'node:fs/promises';
import { columnsToCsv } from '@/api/csv';
import { sumColumns } from '@/api/events/coherent-sum';
import { type eventsMethods, frameOptions, type FrameRequest, type SumRequest } from '@/api/events/methods';
import { formatEventId } from '@/api/events/selection-options';
import { ProblemError } from '@/api/problem';
import { flagsOf } from '@/api/scan/words';
import { VERSION } from '@/api/version';
import { stampOf } from '@/datasets/locations';
import { writeSingleFile } from '@/datasets/output';
import { selectionFiles } from '@/datasets/selection';
import { verdictsFileOf } from '@/datasets/verdicts/file';
import type { BeamJob } from '@/workers/events/beam';
import type { Context, Handlers } from '../handler';
import { pointingJob } from '../pointing/plan';

const settingsOf = (request: FrameRequest | SumRequest) =>
  [
    `Boresight ${VERSION}, ${request.method} method`,
    ...flagsOf(frameOptions, { ...request, method: undefined }),
  ].join(' ');

async function stamped<Request extends { readonly path: string }>(request: Request) {
  return { ...request, stamp: await stampOf(request.path) };
}

async function beamJob(request: FrameRequest | SumRequest, index: number): Promise<BeamJob> {
  const { path, direction, response } = request;
  const job = await pointingJob(path, request);
  return {
    job,
    index,
    direction,
    response: response === undefined ? null : await stamped({ path: response }),
  };
}

async function coherentSum(request: SumRequest, { pool, signal, warn }: Context) {
  const { path, event, out, overwrite, response } = request;
  const index = await pool.run('events.find', await stamped({ path, event }), { signal });
  const report = await pool.run('events.coherentSum', await beamJob(request, index), { signal });
  report.warnings.forEach(warn);
  if (out === undefined) return report;
  if (report.sums.length === 0)
    throw new ProblemError('invalid', `${out} was not written, since there is no sum.`);
  const inputs = [
    path,
    ...(request.calibration ?? []),
    ...selectionFiles(request),
    ...(response === undefined ? [] : [response]),
  ];
  const comments = [
    `${path}, event ${formatEventId(report)}, towards phi ${report.phi!} and theta ${report.theta!}`,
    settingsOf(request),
  ];
  await writeSingleFile({ out, overwrite, inputs, signal }, (file) =>
    writeFile(file, columnsToCsv(sumColumns(report.sums), comments)),
  );
  return report;
}

export const handlers: Handlers<typeof eventsMethods> = {
  'events.summary': async (request, { pool, signal }) =>
    pool.run('events.summary', await stamped(request), { signal }),
  'events.headers': async (request, { pool, signal }) =>
    pool.run('events.headers', await stamped(request), { signal }),
  'events.find': async (request, { pool, signal }) =>
    pool.run('events.find', await stamped(request), { signal }),
  async 'events.list'(request, { pool, signal, checkPath }) {
    const readsVerdicts = request.verdict !== undefined || request.sort?.key === 'verdict';
    const file = readsVerdicts ? await verdictsFileOf(request.path) : null;
    if (file !== null) await checkPath({ path: file, access: 'read' });
    return pool.run('events.list', await stamped(request), { signal });
  },
  async 'events.frame'(request, { pool, signal }) {
    const { index, domain, raw, pair } = request;
    const frame = await pool.run(
      'events.frame',
      { ...(await beamJob(request, index)), domain, raw, pair },
      { signal },
    );
    return { ...frame, settings: settingsOf(request) };
  },
  'events.coherentSum': coherentSum,
};
