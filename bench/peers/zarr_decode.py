"""Writes int16 waveforms with zarr-python, or times reading them, in decoded MB per CPU second."""

import json
import statistics
import sys
import time

import numpy as np
import zarr

SHAPE = (128, 192, 1024)
CODECS = {
    "none": None,
    "zstd": zarr.codecs.ZstdCodec(level=3),
    "blosc-lz4": zarr.codecs.BloscCodec(cname="lz4", shuffle="shuffle"),
}

step, path = sys.argv[1:3]
if step == "write":
    noise = np.random.default_rng(1).normal(0, 30, SHAPE).round().astype("int16")
    root = zarr.open_group(path)
    for name, codec in CODECS.items():
        root.create_array(name, data=noise, chunks=(1, *SHAPE[1:]), compressors=codec)
    print(json.dumps(int(np.abs(noise).sum(dtype="int64"))))
else:
    array = zarr.open_array(path)

    def speed(read):
        started = time.process_time()
        read()
        return array.nbytes / 1e6 / (time.process_time() - started)

    def by_event():
        for event in range(SHAPE[0]):
            array[event]

    reads = {"whole": lambda: array[:], "byEvent": by_event}
    print(json.dumps({name: statistics.median(speed(read) for _ in range(5)) for name, read in reads.items()}))
