import { expect, it } from 'vitest';
import { flagOf } from '@/api/options';
import { corpusPath } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { corpusJson, dataset, differences, extract, outPath, readJson } from './support';

const EDGES_THAT_ASTROHACK_RAN = [
  'plain',
  'idle_antenna',
  'slow_pointing',
  'flag_row_only',
  'baseline_ordered',
  'pointing_gap',
];
const EDGES = [...EDGES_THAT_ASTROHACK_RAN, 'one_channel', 'other_telescope', 'reference_offset'];

/** astrohack's options as our flags. */
const flagsOf = (options) =>
  Object.entries(options).flatMap(([name, set]) =>
    set === null ? [] : [flagOf(name.replaceAll('_', '-')), String(set)],
  );

const extracted = async (ms, ...flags) =>
  (await boresightJson('extract-holog', dataset(ms), '--out', outPath(), ...flags)).path;
const extractedEdge = async (name, options = {}) => (await extract(dataset(`edge/${name}.ms`), options)).path;

const withSortedNames = (dictionary) =>
  JSON.parse(
    JSON.stringify(dictionary, (_, item) =>
      typeof item?.[0] === 'string' && Array.isArray(item) ? item.sort() : item,
    ),
  );

describeNeeding(['corpus', 'python'], 'against astrohack and an independent implementation', () => {
  it.each(['vla', 'alma'])(
    '%s: the pointing file, and the corrected extraction from either one',
    async (name) => {
      const [ms, theirPoint, exact] = ['ms', 'point.zarr', 'exact.holog.zarr'].map(
        (ending) => `${name}/${name}.${ending}`,
      );
      const { path: point } = await boresightJson(
        'extract-pointing',
        dataset(ms),
        '--out',
        outPath('a.point.zarr'),
      );
      expect(readJson(point, '.zattrs').mapping_state_ids).toEqual([2]);
      const holog = await extracted(ms);
      expect(readJson(holog, '.holog_attr')).toEqual({
        ...readJson(dataset(exact), '.holog_attr'),
        cell_size: expect.closeTo(readJson(dataset(exact), '.holog_attr').cell_size, 14),
      });
      const pairs = [
        [point, dataset(theirPoint)],
        [holog, dataset(exact)],
        [await extracted(ms, '--point-name', dataset(theirPoint)), dataset(exact)],
      ];
      expect(await differences(pairs)).toEqual([]);
    },
  );

  it.each(['vla', 'alma'])("%s: astrohack's dictionaries", async (name) => {
    for (const [file, options] of Object.entries(
      corpusJson(`${name}/options.json`).generate_holog_obs_dict,
    )) {
      const dictionary = await boresightJson(
        'holog-obs-dict',
        dataset(`${name}/${name}.ms`),
        ...flagsOf(options),
      );
      expect(dictionary, file).toEqual(withSortedNames(corpusJson(`${name}/${file}`)));
    }
  });

  it.each(['vla', 'alma'])("%s: astrohack's numbers in every run", async (name) => {
    const pairs = [];
    for (const [store, options] of Object.entries<object>(corpusJson(`${name}/options.json`).extract_holog)) {
      const given = store.includes('userdict')
        ? corpusPath('holography', name, `${name}.userdict.input.json`)
        : null;
      const ours = await extracted(
        `${name}/${name}.ms`,
        '--compat',
        'astrohack',
        ...flagsOf({ ...options, holog_obs_dict: given }),
      );
      pairs.push([ours, dataset(`${name}/${store}`)]);
      if (store.includes('ddi1')) pairs.push([ours, dataset('vla/vla.ddi1_v0.5.2.holog.zarr')]);
    }
    expect(await differences(pairs)).toEqual([]);
  });

  it('gets the awkward cases right', async () => {
    const pairs = [];
    for (const name of EDGES)
      pairs.push([await extractedEdge(name), dataset(`edge/${name}.exact.holog.zarr`)]);
    expect(await differences(pairs)).toEqual([]);
  });

  it("reproduces astrohack's faults in the awkward cases on request", async () => {
    const pairs = [];
    for (const name of EDGES_THAT_ASTROHACK_RAN) {
      pairs.push([
        await extractedEdge(name, { compat: 'astrohack' }),
        dataset(`edge/${name}.astrohack.holog.zarr`),
      ]);
    }
    expect(await differences(pairs)).toEqual([]);
  });
});
