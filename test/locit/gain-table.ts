// Writes simulated runs as CASA gain tables, with python-casacore.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/files';
import { runPython } from '../support/run';
import { MEERKAT, simulateRun } from './simulate';

const WRITE = `
import json, sys, numpy as np
from casacore.tables import table, maketabdesc, makearrcoldesc, makescacoldesc
spec = json.load(open(sys.argv[2]))
def write(path, columns):
    kinds = dict(b='boolean', i='int', f='double', c='complex', U='string')
    columns = {name: np.array(values) for name, values in columns.items()}
    described = [(makescacoldesc if values.ndim == 1 else makearrcoldesc)(name, 0, valuetype=kinds[values.dtype.kind],
                  keywords=spec['keywords'].get(name, {})) for name, values in columns.items()]
    t = table(path, maketabdesc(described), nrow=len(next(iter(columns.values()))), ack=False)
    for name, values in columns.items(): t.putcol(name, values.tolist() if values.dtype.kind == 'U' else values)
    return t
main = {name: [row[name] for row in spec['rows']] for name in spec['rows'][0]}
main['CPARAM'] = np.exp(1j * np.array(main.pop('PHASE'), float))
t = write(sys.argv[1], main)
t.putinfo(dict(type='Calibration', subType='G Jones', readme=''))
for name, columns in spec['subtables'].items(): t.putkeyword(name, write(sys.argv[1] + '/' + name, columns))
t.close()
`;

/**
 * A run of an eastern array whose first antenna is the reference. The others share a sky, and are off by
 * different multiples of one offset. `edit` may change the rows and subtables before they are written.
 */
export async function writeGainTable({
  names = ['m000', 'm001', 'm002'],
  edit = (spec) => spec,
  ...settings
} = {}) {
  const runs = names.map((_, at) =>
    simulateRun(7, { site: MEERKAT, scans: 40, noiseDeg: 1, offsetMm: 4 * at, ...settings }),
  );
  const { observation, gains } = runs[0];
  const rows = [...gains.windows[0].phases[0].timeMjd.entries()].flatMap(([scan, timeMjd]) =>
    gains.windows.flatMap(({ ddi, phases }) =>
      runs.map((run, antenna) => ({
        TIME: timeMjd * 86400 + 1e-3,
        ANTENNA1: antenna,
        ANTENNA2: 0,
        FIELD_ID: phases[0].fieldId[scan],
        SPECTRAL_WINDOW_ID: ddi,
        PHASE: [run.gains.windows[ddi].phases.map(({ phaseRad }) => (antenna === 0 ? 0 : phaseRad[scan]))],
        FLAG: [[false, false]],
      })),
    ),
  );
  const { sources } = observation;
  const subtables = {
    ANTENNA: {
      NAME: names,
      STATION: names.map((_, at) => `P${at}`),
      POSITION: names.map((_, at) => MEERKAT.map((metres) => metres + 10 * at)),
    },
    FIELD: {
      NAME: sources.map(({ name }) => name),
      SOURCE_ID: sources.map(({ id }) => sources.length - id),
      PHASE_DIR: sources.map(({ j2000 }) => [[j2000.raRad, j2000.decRad]]),
    },
    SPECTRAL_WINDOW: {
      REF_FREQUENCY: gains.windows.map(() => 1e9 + 0.5),
      CHAN_FREQ: gains.windows.map(({ frequencyHz }) => [frequencyHz + 0.5]),
    },
    OBSERVATION: { TELESCOPE_NAME: ['Backyard'] },
  };
  const spec = { rows, subtables, keywords: {} };
  edit(spec);
  const folder = scratchFolder();
  writeFileSync(join(folder, 'spec.json'), JSON.stringify(spec));
  await runPython(WRITE, join(folder, 'run.cal'), join(folder, 'spec.json'));
  return { path: join(folder, 'run.cal'), truthM: runs.map(({ truthM }) => truthM) };
}
