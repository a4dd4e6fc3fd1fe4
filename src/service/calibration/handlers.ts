import type { calibrationMethods } from '@/api/calibration/methods';
import { exists } from '@/datasets/locations';
import { writeSingleFile } from '@/datasets/output';
import type { Handlers } from '../handler';
import { runCalibration } from './run';

export const handlers: Handlers<typeof calibrationMethods> = {
  'calibration.run': runCalibration,
  'calibration.overview': (request, { pool, signal }) =>
    pool.run('calibration.overview', request, { signal }),
  'calibration.pairs': (request, { pool, signal }) => pool.run('calibration.pairs', request, { signal }),

  'calibration.export': ({ path, table, out, overwrite }, { pool, signal }) =>
    writeSingleFile({ out, overwrite, signal, inputs: [path] }, async (file) => {
      const rows = await pool.run('calibration.export', { path, table, file }, { signal, priority: 'job' });
      return { rows };
    }),

  async 'calibration.freeName'({ out }, { checkPath }) {
    const stem = out.replace(/(-\d+)?\.zarr[\\/]?$/i, '');
    let name = out;
    for (let number = 2; await exists(name); number++) name = `${stem}-${number}.zarr`;
    await checkPath({ path: name, access: 'write' });
    return name;
  },
};
