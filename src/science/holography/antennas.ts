import type { Antenna, Header } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';

/** The ids of named antennas, in any letter case. `source` says where the names came from. */
export function antennaIdsOf({ antennas, path }: Header, names: readonly string[], source: string): number[] {
  return names.map((name) => {
    const wanted = name.toLowerCase();
    const find = (text: string) => antennas.findIndex((antenna) => antenna.name.toLowerCase() === text);
    const id = find(wanted) >= 0 ? find(wanted) : find(wanted.replace(/^ant_/, ''));
    if (id >= 0) return id;
    const known = antennas.map((antenna) => antenna.name).join(', ');
    throw new ProblemError(
      'usage',
      `${source} names the antenna "${name}", which ${path} does not have. Choose from: ${known}.`,
    );
  });
}

export function baselineM({ positionM: a }: Antenna, { positionM: b }: Antenna): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** The diameter in astrohack's built-in list, if the antenna is on it. */
export function astrohackDiameterM(telescopeName: string, antennaName: string): number | undefined {
  const [telescope, antenna] = [telescopeName.toLowerCase(), antennaName.toLowerCase()];
  if (telescope.includes('ngvla')) return 18;
  if (telescope.includes('vla') && antenna.includes('ea')) return 25;
  if (telescope.includes('vla') && antenna.includes('na')) return 18;
  if (telescope.includes('vlba')) return 25;
  if (telescope.includes('alma') && /dv|da|tp/.test(antenna)) return 12;
  return telescope.includes('aca') ? 7 : undefined;
}
