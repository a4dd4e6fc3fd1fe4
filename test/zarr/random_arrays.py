"""`write FOLDER COUNT SEED` makes arrays of random types and layouts with zarr-python, and prints what they hold.
`check FOLDER COUNT SEED` reads them back after Boresight has copied and changed them, and prints what differs."""
import json, random, sys
import numcodecs, numpy as np, zarr
from zarr import codecs as v3
from zarr.codecs import numcodecs as wrapped

NUMBERS = 'i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16'.split()
OTHERS = ['?', 'M8[ns]', 'M8[D]', 'm8[10ms]', 'U5', 'S3', 'T', [('a', '<i2'), ('b', '<f8'), ('c', '<U2')]]


def values(rng, dtype, shape):
    count = int(np.prod(shape))
    if dtype.names:
        records = np.zeros(shape, dtype)
        for name in dtype.names:
            records[name] = values(rng, dtype[name], shape)
        return records
    if dtype.kind in 'UTS':
        words = ['', 'a', 'b c', '0'] + ([] if dtype.kind == 'S' else ['Å', '📡', '"\\\n'])
        return np.array(rng.choices(words, k=count), dtype).reshape(shape)
    if dtype.kind in 'iu':
        ends = np.iinfo(dtype)
        pool = [ends.min, ends.max, 0, 1] + [rng.randint(ends.min, ends.max) for _ in range(9)]
    elif dtype.kind in 'Mm':
        return np.array(rng.choices([-2**63, 0, -5, 19000], k=count), 'i8').view(dtype.newbyteorder('=')).astype(dtype).reshape(shape)
    elif dtype.kind == 'b':
        pool = [True, False]
    else:
        pool = [np.nan, np.inf, -np.inf, 0] + [rng.gauss(0, 100) for _ in range(9)]
        pool = [complex(part, rng.choice(pool)) for part in pool] if dtype.kind == 'c' else pool
    return np.array(rng.choices(pool, k=count), dtype).reshape(shape)


def v2_layout(rng, dtype, chunks):
    blosc = numcodecs.Blosc(rng.choice(['lz4', 'lz4hc', 'zstd', 'zlib', 'blosclz']), rng.randint(0, 9), rng.randint(-1, 2))
    compressors = [None, blosc, blosc, numcodecs.Zstd(3), numcodecs.GZip(), numcodecs.Zlib(), numcodecs.BZ2(), numcodecs.LZ4(), numcodecs.LZMA(preset=0)]
    filters = ['auto', 'auto']
    if dtype.kind in 'iuf':
        filters += [[numcodecs.Shuffle(dtype.itemsize)], [numcodecs.CRC32()], [numcodecs.Fletcher32()], [numcodecs.Adler32()]]
    if dtype.kind in 'iu':
        filters += [[numcodecs.Delta(dtype.str)]]
    separator = {'name': 'v2', 'separator': rng.choice('./')}
    return dict(compressors=rng.choice(compressors), filters=rng.choice(filters), order=rng.choice('CF'), chunk_key_encoding=separator)


def v3_layout(rng, dtype, chunks):
    blosc = v3.BloscCodec(cname=rng.choice(['lz4', 'zstd', 'blosclz']), shuffle=rng.choice(['noshuffle', 'shuffle', 'bitshuffle']))
    compressors = [blosc, v3.ZstdCodec(checksum=True), v3.GzipCodec(), v3.Crc32cCodec(), wrapped.Zlib(), wrapped.LZ4(), wrapped.BZ2()]
    layout = dict(
        compressors=rng.sample(compressors, rng.randint(0, 2)),
        chunk_key_encoding={'name': rng.choice(['default', 'v2']), 'separator': rng.choice('./')},
    )
    if chunks and rng.random() < 0.4:
        layout['filters'] = [v3.TransposeCodec(order=rng.sample(range(len(chunks)), len(chunks)))]
    if dtype.kind in 'iu' and rng.random() < 0.5:
        layout['filters'] = layout.get('filters', []) + [wrapped.Delta(dtype=dtype.str)]
    if dtype.kind in 'iufcMmU' and rng.random() < 0.4:
        layout['serializer'] = v3.BytesCodec(endian='big')
    if chunks and rng.random() < 0.5:
        shape = tuple(size * rng.randint(1, 3) for size in chunks)
        layout['shards'] = {'shape': shape, 'index_location': rng.choice(['start', 'end'])}
    return layout


def selector(rng, length):
    """Its text, and its indices: a number where the dimension is dropped."""
    kind = rng.choice(['index', 'slice', 'slice', 'list', 'mask']) if length else 'slice'
    if kind == 'slice':
        limits = [rng.choice([None, rng.randint(-length - 1, length + 1)]) for _ in 'ab'] + [rng.choice([None, 2, 3, -1, -2])]
        return ':'.join('' if limit is None else str(limit) for limit in limits), np.arange(length)[slice(*limits)]
    chosen = {
        'index': rng.randrange(-length, length),
        'list': [rng.randrange(-length, length) for _ in range(4)],
        'mask': [rng.random() < 0.5 for _ in range(length)],
    }[kind]
    return str(chosen), np.arange(length)[chosen]


def as_json(item):
    kind = np.asarray(item).dtype.kind
    if kind == 'V':
        return {name: as_json(item[name]) for name in item.dtype.names}
    if kind in 'Mm':
        return 'NaT' if np.isnat(item) else str(item.astype('i8'))
    if kind == 'c':
        return [as_json(item.real), as_json(item.imag)]
    if kind == 'f':
        return float(item) if np.isfinite(item) else json.dumps(float(item))
    if kind in 'iu':
        return str(item) if item.itemsize == 8 else int(item)
    return bool(item) if kind == 'b' else item.decode() if kind == 'S' else str(item)


def case(seed):
    rng = random.Random(seed)
    version, dtype = rng.choice([2, 3]), np.dtype(rng.choice(NUMBERS + OTHERS))
    if version == 2 and dtype.kind in 'iufcMmU' and rng.random() < 0.4:
        dtype = dtype.newbyteorder('>')
    rank = rng.choice([0, 1, 1, 2, 2, 3, 3, 4])
    longest = [1, 900, 40, 9, 5][rank]
    shape = tuple(0 if rng.random() < 0.03 else rng.randint(1, longest) for _ in range(rank))
    chunks = tuple(rng.randint(1 + size // 3, size + 2) for size in shape)
    fill = values(rng, dtype, (1,))[0]
    layout = (v2_layout if version == 2 else v3_layout)(rng, dtype, chunks)
    options = dict(shape=shape, chunks=chunks, dtype=dtype, fill_value=fill, zarr_format=version, **layout)
    written = tuple(slice(rng.choice([0, 0, size // 2]), size) for size in shape)
    model = np.full(shape, fill, dtype)
    model[written] = values(rng, dtype, shape)[written]
    selectors = [selector(rng, size) for size in shape]
    selected = model
    for axis, (_, indices) in reversed(list(enumerate(selectors))):
        selected = np.asarray(np.take(selected, indices, axis), dtype)
    return options, written, model, ', '.join(text for text, _ in selectors) + ', ...' if rank else '...', selected


def listed(array):
    return {'shape': list(array.shape), 'values': [as_json(item) for item in array.reshape(-1)]}


def write(path, options, written, model, select, selected):
    zarr.create_array(path, **options)[written] = model[written]
    return {'path': path, 'select': select, 'whole': listed(model), 'selected': listed(selected)}


def check(path, options, written, model, select, selected):
    doubled = np.concatenate([model, model[::-1]]) if model.ndim and model.size else model
    for name, expected in [(path + '-copy', selected), (path, doubled)]:
        array = zarr.open_array(name)
        if listed(np.asarray(array[...], array.dtype)) != listed(expected):
            return f'{name}: {options}'


task, folder, count, first = {'write': write, 'check': check}[sys.argv[1]], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
results = [task(f'{folder}/{seed}', *case(seed)) for seed in range(first, first + count)]
print(json.dumps([result for result in results if result]))
