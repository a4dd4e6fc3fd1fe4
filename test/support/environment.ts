// What this machine has, for the tests and benchmarks that need more than Node.
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const existing = (path) => (path && existsSync(path) ? resolve(path) : undefined);
const onPath = (...names) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const corpus = existing(process.env.BORESIGHT_CORPUS ?? '../shared/data');
export const python = existing(process.env.BORESIGHT_PYTHON);
export const chromium = existing(process.env.BORESIGHT_CHROMIUM) ?? onPath('chromium', 'chromium-browser');
export const electron = existing(process.env.BORESIGHT_ELECTRON);
export const withSlurm = onPath('slurmctld') && existing(process.env.BORESIGHT_WITH_SLURM);

const NEEDS = {
  corpus: [corpus, 'the data corpus (set BORESIGHT_CORPUS)'],
  python: [python, 'the Python environment (set BORESIGHT_PYTHON)'],
  chromium: [chromium, 'Chromium (put it on the PATH, or set BORESIGHT_CHROMIUM)'],
  electron: [electron, 'an Electron executable (set BORESIGHT_ELECTRON)'],
  display: [process.platform !== 'linux' || process.env.DISPLAY, 'a display (use xvfb-run)'],
  slurm: [withSlurm, 'Slurm (set BORESIGHT_WITH_SLURM)'],
  linux: [process.platform === 'linux', 'Linux'],
};

/** Words for those of the needs that are not met. */
export function lacking(needs: (keyof typeof NEEDS)[]) {
  return needs.filter((need) => !NEEDS[need][0]).map((need) => NEEDS[need][1]);
}
