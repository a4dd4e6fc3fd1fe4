import { randomUUID } from 'node:crypto';
import type { Header, Observation, Survey } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import type { Opened } from '@/datasets/holography/measurement-set';
import type { Context } from '../handler';
import { admitTable } from '../table/admit';
import { cutRange, runBatch } from './batches';

const SURVEY_ROWS = 2 ** 16;
/** In a table that is not in order of time, every part lists every integration. */
const MOST_UNMERGED_PARTS = 12;

export interface Observed {
  readonly ms: Opened;
  readonly header: Header;
  readonly observation: Observation;
}

export interface Needs {
  readonly dataColumn?: string;
  /** Not when a pointing file is given. */
  readonly pointing: boolean;
  /** Not when the user's dictionary names the scans. */
  readonly intents: boolean;
}

function checkUsable(
  { path, mappingStateIds, pointingRows, dataColumns }: Header,
  { dataColumn, pointing, intents }: Needs,
): void {
  const faults: [cause: string, remedy: string][] = [];
  if (intents && mappingStateIds.length === 0) {
    faults.push([
      'no holography scans (no state has the intent MAP_ANTENNA_SURFACE)',
      'Use a holography observation',
    ]);
  }
  if (pointing && pointingRows === 0) {
    faults.push([
      'no pointing (its POINTING table is empty or missing)',
      'Import or split it again, keeping the pointing',
    ]);
  }
  if (dataColumn !== undefined && !dataColumns.includes(dataColumn)) {
    const remedy = dataColumns[0]
      ? `Use --data-column ${dataColumns[0]}`
      : 'Use a copy that has its visibilities';
    faults.push([
      `no column ${dataColumn}`,
      dataColumn === 'DATA' ? remedy : `${remedy}, or calibrate it first`,
    ]);
  }
  if (faults.length > 0) {
    throw new ProblemError(
      'invalid',
      `${path} has ${faults.map(([cause]) => cause).join(', and ')}. ${faults[0]![1]}.`,
    );
  }
}

/** Reads the subtables, and finds the holography scans in the main table. */
export async function observe(path: string, needs: Needs, context: Context): Promise<Observed> {
  await admitTable(path, context);
  const ms = { path, job: randomUUID() };
  const header = await runBatch(context, 'holography.header', ms);
  checkUsable(header, needs);
  let parts: Survey[] = [];
  for (const range of cutRange([0, header.rows], SURVEY_ROWS)) {
    context.progress({ stage: 'Finding the scans', done: range[0], total: header.rows, unit: 'rows' });
    parts.push(
      await runBatch(context, 'holography.survey', { ms, range, mappingStateIds: header.mappingStateIds }),
    );
    if (parts.length === MOST_UNMERGED_PARTS)
      parts = [await runBatch(context, 'holography.mergeSurveys', parts)];
  }
  const { observation, warnings } = await runBatch(context, 'holography.observation', { ms, header, parts });
  warnings.forEach(context.warn);
  if (observation.setups.length === 0) {
    throw new ProblemError(
      'invalid',
      `${path} has no holography scans: no scan has more than one integration with the intent MAP_ANTENNA_SURFACE. Use a copy that kept them.`,
    );
  }
  return { ms, header, observation };
}
