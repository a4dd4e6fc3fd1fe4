// Streams the columns of a MeasurementSet-like table that casacore wrote, through each kind of manager.
import { join } from 'node:path';
import { openTable } from '@/formats/casa/table';
import { scratchFolder } from '../test/support/files';
import { runPython } from '../test/support/run';
import { requireAll } from './support/measure';
import { figure, target } from './support/report';

requireAll('python');

const WRITE = `
import sys, numpy as np
from casacore.tables import table, maketabdesc, makearrcoldesc
def write(path, rows, shape, kind, managers):
    columns = [makearrcoldesc(name, kind(0), valuetype='complex' if kind is complex else 'double', ndim=2, shape=shape if 'Column' in manager else [])
               for name, (manager, _) in managers.items()]
    info = {f'*{n + 1}': dict(TYPE=manager, NAME=name, SPEC=spec, COLUMNS=[name])
            for n, (name, (manager, spec)) in enumerate(managers.items())}
    with table(path, maketabdesc(columns), nrow=rows, dminfo=info, ack=False) as t:
        for name in managers:
            t.putcol(name, np.arange(rows * shape[0] * shape[1]).astype(kind).reshape(rows, *shape))
tiles = lambda *shape: dict(DEFAULTTILESHAPE=np.array(shape, 'i4'))
write(sys.argv[1], 50_000, [64, 4], complex, dict(
    WHOLE=('TiledColumnStMan', tiles(4, 64, 512)), SPLIT=('TiledShapeStMan', tiles(4, 8, 128)),
    INDIRECT=('StandardStMan', {})))
write(sys.argv[2], 300_000, [1, 2], float, dict(DIRECTION=('IncrementalStMan', {})))
`;

function stream(path, name) {
  const before = process.cpuUsage();
  let [bytes, cells] = [0, 0];
  for (const { values, count } of openTable(path).column(name).runs()) {
    [bytes, cells] = [bytes + values.byteLength, cells + count];
  }
  const { user, system } = process.cpuUsage(before);
  return { megabytesPerSecond: bytes / (user + system), microsecondsPerCell: (user + system) / cells };
}

const [visibilities, pointing] = ['visibilities', 'pointing'].map((name) => join(scratchFolder(), name));
await runPython(WRITE, visibilities, pointing);
for (const [name, layout] of [
  ['WHOLE', 'tiles of whole cells'],
  ['SPLIT', 'tiles of 8 channels'],
  ['INDIRECT', "StandardStMan's array file"],
]) {
  target(`Visibilities in ${layout}`, stream(visibilities, name).megabytesPerSecond, {
    atLeast: 200,
    unit: 'MB per CPU second',
  });
}
figure(
  'A direction in every row of IncrementalStMan',
  stream(pointing, 'DIRECTION').microsecondsPerCell,
  'µs per cell',
);
figure('Peak memory', process.resourceUsage().maxRSS / 1024, 'MB');
