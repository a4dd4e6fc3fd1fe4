import { join } from 'node:path';
import { exists } from '../../locations';

/** pueoEvent's names, in its order of preference. Each is followed by the run number and ".root". */
const PREFIXES = {
  event: ['usefulEventFile', 'SimulatedEventFile', 'SimulatedPueoEventFile', 'eventFile'],
  header: ['eventHeadFile', 'timedHeadFile', 'headFile', 'SimulatedHeadFile', 'SimulatedPueoHeadFile'],
  attitudeByEvent: ['gpsEvent', 'SimulatedGpsFile', 'SimulatedPueoGpsFile'],
  attitudeByTime: ['gpsFile'],
  truth: ['SimulatedTruthFile', 'SimulatedPueoTruthFile'],
};

const RUN_FILE = new RegExp(`^(?:${Object.values(PREFIXES).flat().join('|')})(-?\\d+)\\.root$`);
const SIMULATOR_FILE = /^IceFinal_(-?\d+)_\w+\.root$/;

export type RunFiles = Partial<Record<keyof typeof PREFIXES | 'simulator', string | undefined>>;

/** The run that a file of a pueoEvent run directory belongs to. */
export function runNumberOf(name: string): number | undefined {
  const digits = (RUN_FILE.exec(name) ?? SIMULATOR_FILE.exec(name))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export async function findRunFiles(folder: string, names: readonly string[], run: number): Promise<RunFiles> {
  const ofRun = names.filter((name) => runNumberOf(name) === run);
  const first = (...prefixes: string[]) => {
    const name = prefixes.map((prefix) => ofRun.find((one) => one.startsWith(prefix))).find(Boolean);
    return name && join(folder, name);
  };
  const flightAttitude = join(folder, '..', 'attitude.root');
  return {
    event: first(...PREFIXES.event),
    header: first(...PREFIXES.header),
    attitudeByEvent: first(...PREFIXES.attitudeByEvent),
    attitudeByTime:
      first(...PREFIXES.attitudeByTime) ?? ((await exists(flightAttitude)) ? flightAttitude : undefined),
    truth: first(...PREFIXES.truth),
    simulator: first(`IceFinal_${run}_allTree`, 'IceFinal'),
  };
}
