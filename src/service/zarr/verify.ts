import { ProblemError } from '@/api/problem';
import type { Finding } from '@/api/zarr/types';
import { claimsOfCompleteness, openAt } from '@/datasets/zarr/open';
import { planCheck, surveyNodes } from '@/datasets/zarr/verify';
import { type Handler, mapped, newRevision, readablePlace } from './job';

const MOST_PROBLEMS = 1000;

export const verify: Handler<'zarr.verify'> = async (request, { pool, signal, progress, checkPath }) => {
  const { workers } = request;
  const { path, node } = await readablePlace(request, { checkPath });
  const { arrays, findings } = await surveyNodes(await openAt({ path, node }));
  const problems = findings.slice(0, MOST_PROBLEMS);
  const note = (finding: Finding) => problems.length < MOST_PROBLEMS && problems.push(finding);
  const tally = { chunks: 0, absent: 0, missing: 0, damaged: 0 };
  const revision = newRevision();
  for (const [at, array] of arrays.entries()) {
    const mustBeComplete = request.complete || (await claimsOfCompleteness(array)).length > 0;
    const noteAbsent = (chunks: readonly string[], count: number) => {
      tally[mustBeComplete ? 'missing' : 'absent'] += count;
      for (const chunk of mustBeComplete ? chunks : [])
        note({
          kind: 'missing',
          node: array.path,
          chunk,
          message: `${array.label}, chunk ${chunk}, is missing.`,
        });
    };
    const plan = await planCheck(array, MOST_PROBLEMS).catch((error: unknown) => {
      if (!(error instanceof ProblemError) || error.kind === 'system') throw error;
      note({ kind: 'unreadable', node: array.path, chunk: null, message: error.message });
    });
    if (!plan) continue;
    noteAbsent(plan.firstAbsent, plan.absent);
    const inputs = mapped(plan.batches, (cells) => ({ path, node: array.path, revision, cells }));
    for await (const { read, absent, damaged } of pool.map('zarr.verify', inputs, { signal, workers })) {
      tally.chunks += read;
      tally.damaged += damaged.length;
      damaged.forEach(note);
      for (const [chunk, count] of absent) noteAbsent([chunk], count);
      progress({
        done: tally.chunks,
        total: null,
        unit: 'chunks',
        stage: `Array ${at + 1} of ${arrays.length}`,
      });
    }
  }
  return { ok: problems.length === 0, arrays: arrays.length, ...tally, problems };
};
