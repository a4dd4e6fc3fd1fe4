import { Tree } from '../astrohack/tree';
import { readLocitAttributes } from './read-locit';
import { readPositionHeader } from './read-positions';
import { ascending } from './selection';

const writerOf = (attributes: object) => ('boresight_version' in attributes ? 'Boresight' : 'astrohack');

export async function describeLocit(path: string) {
  const tree = new Tree(path);
  const [attributes, folders] = await Promise.all([readLocitAttributes(tree), tree.folders('', /^ant_/)]);
  return {
    writtenBy: writerOf(attributes),
    telescope: attributes.telescope_name,
    referenceAntenna: attributes.reference_antenna,
    antennas: folders.length,
    sources: attributes.n_sources,
    ddis: ascending((await Promise.all(folders.map((folder) => tree.ddis(folder)))).flat()),
  };
}

export async function describePosition(path: string) {
  const { attributes, options, ...facts } = await readPositionHeader(path);
  const solvedAntennas = (await new Tree(path).folders('', /^ant_/)).length;
  return { writtenBy: writerOf(attributes), ...facts, solvedAntennas, options };
}
