"""Writes one small dataset in the many ways that xarray can: python xarray_events.py FOLDER"""

import sys

import numpy as np
import xarray as xr

event, channel, sample = np.ogrid[:5, :4, :16]
plain = xr.Dataset(
    {
        "waveform": (("event", "channel", "sample"), (100.0 * event + 20 * channel + sample) / 4),
        "position": (("channel", "xyz"), np.arange(12.0).reshape(4, 3)),
        "delay": ("channel", [0.0, 1, 2, 3]),
        "sector": ("channel", [1, 2, 3, 4]),
        "pol": ("channel", list("HVHV")),
        "start_time": (("event", "channel"), np.arange(20.0).reshape(5, 4)),
        "source_phi": ("event", [0, 45, np.nan, 180, 270]),
        "source_theta": ("event", [90.0] * 5),
        "time": ("event", np.datetime64("2026-01-01T00:00:00.25", "ns") + np.arange(5) * np.timedelta64(1, "s")),
        "run": ("event", [7] * 5),
    },
    {"event": [3, 5, 8, 13, 21], "channel": list("abcd"), "sample": 10 + 0.5 * np.arange(16), "xyz": list("xyz")},
)


def in_units(**units):
    changed = plain.copy()
    for name, (unit, size) in units.items():
        changed[name] = (plain[name].dims, plain[name].values / size, {"units": unit})
    return changed


def write(name, data, **options):
    data.to_zarr(f"{sys.argv[1]}/{name}.zarr", **options)


packed = {"dtype": "int16", "scale_factor": 0.25, "add_offset": 50, "_FillValue": -32768}
write("v3", plain)
write("v2", plain, zarr_format=2, encoding={"waveform": packed, "channel": {"dtype": "S1"}})
write("transposed", plain.transpose("sample", "xyz", "channel", "event"), encoding={"waveform": {"chunks": (5, 3, 2)}})
write("units", in_units(sample=("s", 1e9), delay=("s", 1e9), start_time=("ps", 1e-3), position=("in", 0.0254), source_phi=("rad", 180 / np.pi)))
write("reordered", plain.sel(xyz=list("zxy")).assign(run=7))
write("joined", xr.concat([plain.isel(event=[0, 1]), plain.isel(event=[2, 3, 4])], "event", data_vars="all"))

write("bare", plain[["waveform", "position"]].drop_vars(["event", "channel", "xyz"]))
write("by-event", plain.assign(start_time=("event", [1.0, 2, 3, 4, 5])))
write("holes", plain, encoding={"waveform": {"chunks": (2, 1, 16)}})
write("later", plain.assign_attrs(boresight_kind="events", boresight_version=2))
write("uneven", plain.assign_coords(sample=np.arange(16.0) ** 1.2))
write("seconds", plain.assign_coords(sample=np.arange(16) * 3e-10))
write("furlongs", in_units(position=("furlong", 201)))
write("twins", plain.assign_coords(channel=list("abca")))
write("moving", plain.assign(position=plain.position + plain.event))
write("renamed", plain.rename_dims(channel="antenna"))
