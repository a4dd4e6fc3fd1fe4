import type { CalibrationInput } from '@/api/calibration/methods';
import { axesOf, calibrateOptions, type runOptions } from '@/api/calibration/options';
import type { CalibrationReport } from '@/api/calibration/report';
import { type OptionValues, pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { CALIBRATION_VERSION } from '@/datasets/calibration/format';
import { type StoreOutput, writeSingleFile, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import type { Destination, FitTask } from '@/workers/calibration/fit';
import type { Context } from '../handler';
import { originOf } from './origin';

type RunRequest = OptionValues<typeof runOptions> & { readonly inputs: readonly CalibrationInput[] };

const PROGRESS_MS = 250;

async function fitInWorker(
  task: Omit<FitTask, 'control'>,
  { pool, signal, progress }: Context,
): Promise<CalibrationReport> {
  const shared = () => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const control = { passes: shared(), cancelled: shared() };
  const cancel = () => Atomics.store(control.cancelled, 0, 1);
  const report = () =>
    progress({ done: Atomics.load(control.passes, 0), total: null, unit: 'passes', stage: 'Fitting' });
  signal.addEventListener('abort', cancel);
  const timer = setInterval(report, PROGRESS_MS);
  try {
    report();
    const result = await pool.run('calibration.fit', { ...task, control }, { signal, priority: 'job' });
    signal.throwIfAborted();
    return result;
  } finally {
    clearInterval(timer);
    signal.removeEventListener('abort', cancel);
  }
}

export async function runCalibration(request: RunRequest, context: Context): Promise<CalibrationReport> {
  const { inputs, out, overwrite, workers } = request;
  const options = pickOptions(calibrateOptions, request);
  if (options.method === 'plain' && typeof options.prior === 'number') {
    throw new ProblemError(
      'usage',
      'The published method has no prior. Leave out --prior, or use --method refined.',
    );
  }
  const origin = await originOf(inputs, { ...options, workers }, context);

  async function measureAndFit(destination: Destination | null): Promise<CalibrationReport> {
    const measured = await origin.measure();
    const measurement = { ...measured, refractiveIndex: options.refractiveIndex ?? measured.refractiveIndex };
    const report = await fitInWorker({ subject: origin.subject, measurement, options, destination }, context);
    report.warnings.forEach(context.warn);
    return report;
  }

  if (out === undefined) return measureAndFit(null);
  const file = { out, overwrite, inputs: origin.inputs, signal: context.signal };
  if (/\.csv$/i.test(out))
    return writeSingleFile(file, (partial) => measureAndFit({ kind: 'geometry', file: partial }));
  const output: StoreOutput = {
    ...file,
    kind: 'calibration',
    options: { ...options, fit: options.fit ?? axesOf(options) },
  };
  const attributes = provenance({ ...output, inputs: origin.sources }, CALIBRATION_VERSION);
  return writeStore(output, (folder) => measureAndFit({ kind: 'store', folder, attributes }));
}
