import type { DatasetKind } from '../kind';
import { readStoredSkymaps } from './read';

const skymap: DatasetKind = {
  name: 'skymap',
  recognises: ({ node }) => node?.attributes.boresight_kind === 'skymap',
  async describe({ location }) {
    const { results, options, sources } = await readStoredSkymaps(location);
    return { maps: results.length, method: options.method, sources };
  },
};

export const skymapKinds = [skymap];
