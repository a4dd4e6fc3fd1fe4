import type { KnownSource } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type ColumnSpec, type ColumnSpecs, labelKey, readTable, type Table } from '@/formats/table';

export const SITE_COLUMN: ColumnSpec = { names: ['site', 'site name', 'source', 'pulser', 'event', 'name'] };

const COLUMNS = {
  site: { ...SITE_COLUMN, required: true },
  x: { names: ['x', 'east', 'easting'], unit: 'm' },
  y: { names: ['y', 'north', 'northing'], unit: 'm' },
  z: { names: ['z', 'up'], unit: 'm' },
  phi: { names: ['phi', 'source phi'], unit: 'deg' },
  theta: { names: ['theta', 'source theta'], unit: 'deg' },
} as const satisfies ColumnSpecs<string>;
type Key = keyof typeof COLUMNS;

function sourcesIn(table: Table<Key>): KnownSource[] {
  const numbers = (key: Key) => table.get(key).numbers();
  if (table.find('x') ?? table.find('y') ?? table.find('z')) {
    const [x, y, z] = [numbers('x'), numbers('y'), numbers('z')];
    return table.rows.map((_, row) => ({ kind: 'position', positionM: [x[row]!, y[row]!, z[row]!] }));
  }
  if (!(table.find('phi') ?? table.find('theta'))) {
    throw new ProblemError(
      'invalid',
      `${table.name} does not say where its sites are in the frame of the array. Give it the columns x_m, y_m and z_m ` +
        '(or east_m, north_m and up_m), or phi_deg and theta_deg.',
    );
  }
  const [phis, thetas] = [numbers('phi'), numbers('theta')];
  return Array.from(thetas, (thetaDeg, row) => {
    if (thetaDeg < 0 || thetaDeg > 180)
      throw table.get('theta').problem(row, 'theta runs from 0° to 180°, from +z. Correct the cell.');
    return { kind: 'direction', direction: { phiDeg: phis[row]!, thetaDeg } };
  });
}

/** Where each pulser stood, by the `labelKey` of its site. */
export async function readSiteTable(path: string): Promise<Map<string, KnownSource>> {
  const table = await readTable<Key>(path, COLUMNS, { withoutHeader: [['site', 'x', 'y', 'z']] });
  const sources = sourcesIn(table);
  const sites = new Map<string, KnownSource>();
  table
    .get('site')
    .labels()
    .forEach((label, row) => {
      if (sites.has(labelKey(label)))
        throw table.get('site').problem(row, `"${label}" is on an earlier line too. Give each site one row.`);
      sites.set(labelKey(label), sources[row]!);
    });
  return sites;
}
