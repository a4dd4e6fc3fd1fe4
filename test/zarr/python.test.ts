import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMPRESSORS } from '@/api/zarr/compressors';
import { createGroup, openGroup, readAxis } from '@/library/zarr';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { boresightJson, runPython } from '../support/run';
import { openEntry } from './corpus';
import { count, newPath, put, valuesOf } from './stores';

/** For each type: what is written, and the NumPy expression that it must equal. */
const TYPES = {
  bool: [[true, false, true], 'np.array([1, 0, 1], "?")'],
  int8: [[-128, 0, 127], 'np.array([-128, 0, 127], "i1")'],
  uint32: [[0, 1, 2 ** 32 - 1], 'np.array([0, 1, 2**32 - 1], "u4")'],
  int64: [[-(2n ** 63n), 1n, 2n ** 53n + 1n], 'np.array([-2**63, 1, 2**53 + 1], "i8")'],
  uint64: [[0n, 1n, 2n ** 64n - 1n], 'np.array([0, 1, 2**64 - 1], "u8")'],
  float16: [[0.1, -Infinity, 65504], 'np.array([0.1, -np.inf, 65504], "f2")'],
  float64: [[0.1, NaN, 1e300], 'np.array([0.1, np.nan, 1e300])'],
  complex128: [[1, 2, 3, -4, 0, 0.1], 'np.array([1 + 2j, 3 - 4j, 0.1j])'],
  'datetime64[ms]': [[0n, 1500n, -1n], 'np.array([0, 1500, -1], "M8[ms]")'],
  string: [['', 'Åsa', '📡'], 'np.array(["", "Åsa", "📡"], "T")'],
  '<U3': [['', 'Åsa', '📡'], 'np.array(["", "Åsa", "📡"])'],
  '|S2': [['', 'ab', 'c'], 'np.array([b"", b"ab", b"c"])'],
};
const RECORD = {
  name: 'struct',
  itemBytes: 6,
  fields: [
    ['id', 'int16', 2],
    ['x', 'float32', 4],
  ].map(([name, type, itemBytes]) => ({
    name,
    type: { name: type, itemBytes },
    bigEndian: false,
    shape: [],
  })),
};

/** Long runs, repeats near and far, and noise: every path of a compressor. */
const SIGNAL =
  'np.array([0 if i < 9000 else i % 251 if i < 50000 else (i * i * 7919 >> 3) % 30011 for i in range(90000)], "i2").reshape(300, 300)';
const signal = count(90_000).map((at) =>
  at < 9000 ? 0 : at < 50_000 ? at % 251 : Math.floor((at * at * 7919) / 8) % 30011,
);

describeNeeding(['python'], 'zarr-python', () => {
  it('reads back every type, codec and layout, in both versions', async () => {
    const folder = scratchFolder();
    const expected = {};
    for (const format of [2, 3]) {
      const root = await createGroup(join(folder, `v${format}`), {
        format,
        attributes: { nan: NaN, big: 2n ** 63n, text: 'é' },
      });
      await root.consolidate();
      const [types, layouts] = [await root.createGroup('types'), await root.createGroup('types-and-layouts')];
      for (const [at, [dtype, [values, numpy]]] of Object.entries(TYPES).entries()) {
        const fillValue = values.slice(dtype === 'complex128' ? -2 : -1);
        await (
          await types.createArray(`t${at}`, { shape: [3], chunkShape: [2], dtype, fillValue })
        ).write([[0, 1]], values.slice(0, -fillValue.length));
        expected[`types/t${at}`] = numpy;
      }
      await put(types, 'record', [{ id: -1, x: 0.5 }], { dtype: RECORD });
      await put(types, 'scalar', [2.5], { shape: [] });
      Object.assign(expected, {
        'types/record': 'np.array([(-1, 0.5)], [("id", "i2"), ("x", "f4")])',
        'types/scalar': 'np.array(2.5)',
      });
      const sharded = format === 3 ? { chunkShape: [50, 70], shardShape: [100, 140], checksum: true } : {};
      for (const [name, options] of [
        ...COMPRESSORS.map((compressor) => [compressor, { compressor }]),
        ['other', { order: 'F', ...sharded }],
      ]) {
        await put(layouts, name, signal, {
          shape: [300, 300],
          chunkShape: [290, 300],
          dtype: 'int16',
          ...options,
        });
        expected[`types-and-layouts/${name}`] = 'signal';
      }
    }
    const checked = await runPython(
      `import json, sys, numpy as np, zarr
signal, checked = ${SIGNAL}, 0
for format in 2, 3:
    root = zarr.open_consolidated(f"{sys.argv[1]}/v{format}")
    assert np.isnan(root.attrs["nan"]) and root.attrs["big"] == 2**63 and root.attrs["text"] == "é"
    for path, source in json.loads(sys.argv[2]).items():
        np.testing.assert_array_equal(root[path][...], eval(source), err_msg=f"{format} {path}", strict=True)
        checked += 1
print(checked)`,
      folder,
      JSON.stringify(expected),
    );
    expect(checked).toBe(48);
  });

  it('writes large chunks that we decode, under every setting of the codecs that we decode ourselves', async () => {
    const path = newPath();
    const names = await runPython(
      `import json, lzma, sys, numpy as np, numcodecs as n, zarr
signal, root = ${SIGNAL}, zarr.open_group(sys.argv[1], zarr_format=2)
codecs = [n.Blosc(name, 5, shuffle, size) for name in ("lz4", "lz4hc", "zstd", "zlib", "blosclz") for shuffle in (0, 1, 2) for size in (0, 4096)]
codecs += [n.LZ4(), n.Zstd(19, checksum=True), n.LZMA(), n.LZMA(2), n.LZMA(check=lzma.CHECK_SHA256, preset=0)]
codecs += [n.LZMA(filters=[{"id": lzma.FILTER_DELTA, "dist": 2}, {"id": lzma.FILTER_LZMA2, "lp": 1, "lc": 1}])]
for at, codec in enumerate(codecs):
    root.create_array(f"c{at}", data=signal.astype("i2" if at % 4 else "f8"), chunks=(299, 299), compressors=codec)
print(json.dumps(list(root)))`,
      path,
    );
    expect(names).toHaveLength(36);
    for (const name of names)
      expect(
        (await valuesOf(path, name)).findIndex((value, at) => value !== signal[at]),
        name,
      ).toBe(-1);
  });
});

describeNeeding(['python'], 'a filter in version 3', () => {
  it('takes its byte order from the bytes codec, and may be followed by a transpose', async () => {
    const path = newPath();
    await runPython(
      `import sys, numpy as np, zarr
from zarr.codecs import BytesCodec, TransposeCodec, numcodecs as n
root, data = zarr.open_group(sys.argv[1]), np.arange(6, dtype=">i2").reshape(2, 3)
root.create_array("delta", data=data, filters=[n.Delta(dtype=">i2")], serializer=BytesCodec(endian="little"))
root.create_array("cast", data=data, filters=[n.AsType(encode_dtype="i4", decode_dtype=">i2"), TransposeCodec(order=(1, 0))], serializer=BytesCodec(endian="big"))`,
      path,
    );
    expect([await valuesOf(path, 'delta'), await valuesOf(path, 'cast')]).toEqual([count(6), count(6)]);
  });
});

describeNeeding(['python', 'corpus'], 'xarray', () => {
  it('finds copies across versions, zips and joined halves identical to their source, and reads our axes', async () => {
    const folder = scratchFolder();
    const source = (format) => openEntry({ archive: 'made-cf.tar.gz', store: `xarray-v${format}.zarr` }, '');
    const [v2, v3] = [(await source(2)).store.location, (await source(3)).store.location];
    await boresightJson(
      'zarr',
      'copy',
      v2,
      '--format',
      3,
      '--shards',
      'time=4',
      '--chunks',
      'time=2',
      '--out',
      join(folder, 'to3.zip'),
    );
    await boresightJson(
      'zarr',
      'copy',
      v3,
      '--format',
      2,
      '--select',
      'time=:4',
      '--out',
      join(folder, 'joined'),
    );
    await boresightJson('zarr', 'copy', v3, '--select', 'time=4:', '--out', join(folder, 'late'));
    await boresightJson('zarr', 'append', join(folder, 'joined'), join(folder, 'late'), '--axis', 'time');
    const [power, axes] = [
      await (await openGroup(v3)).array('power'),
      await createGroup(join(folder, 'axes')),
    ];
    for (const name of power.dimensionNames) await (await readAxis(power, name)).writeTo(axes);
    const names = await runPython(
      `import json, sys, xarray as xr, zarr
folder, source = sys.argv[1], xr.open_zarr(sys.argv[2])
for store in zarr.storage.ZipStore(f"{folder}/to3.zip"), f"{folder}/joined":
    copy = xr.open_zarr(store, consolidated=True)
    assert copy.attrs.pop("boresight_complete_chunks", True)
    xr.testing.assert_identical(copy, source)
axes = xr.open_zarr(f"{folder}/axes")
for name, variable in axes.variables.items():
    assert variable.values.tolist() == source[name].values.tolist(), name
print(json.dumps(sorted(axes.variables)))`,
      folder,
      v3,
    );
    expect(names).toEqual(
      expect.arrayContaining(['antenna', 'station', 'frequency_bnds', 'time', 'time_bnds']),
    );
  });
});
