import { writeFile } from 'node:fs/promises';
import { csvLine } from '@/api/csv';
import type { MappedResult } from '@/api/pointing/methods';
import { wrapDeg } from '@/science/geometry/vectors';

/** A row per node. `sum` is empty where no pair sees, and an event that could not be mapped has no rows. */
export function writeSkymapCsv(path: string, maps: AsyncIterable<MappedResult>): Promise<void> {
  async function* text(): AsyncGenerator<string> {
    yield csvLine(['run', 'event', 'pol', 'theta_deg', 'phi_deg', 'sum', 'pairs']);
    for await (const {
      result: { run, event, pol },
      map,
    } of maps) {
      if (!map) continue;
      const phiDeg = Array.from(map.grid.phiDeg, (phi) => Number(wrapDeg(phi).toFixed(9)));
      for (const [row, theta] of map.grid.thetaDeg.entries()) {
        const nodeAt = (column: number) => Number(map.values[row * phiDeg.length + column]!.toPrecision(7));
        yield phiDeg
          .map((phi, column) => csvLine([run, event, pol, theta, phi, nodeAt(column), map.coverage[column]!]))
          .join('');
      }
    }
  }
  return writeFile(path, text());
}
