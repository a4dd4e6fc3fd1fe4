"""Events as a user would write them, with pulses from one place on the globe. Prints the truth."""
import json
import os
import sys

import numpy as np
import xarray as xr

os.chdir(sys.argv[1])
rng = np.random.default_rng(1)
EVENTS, CHANNELS, LIGHT = 12, 8, 0.299792458
PLATFORM, PULSER = (-80.0, 10.0, 10_000.0), (-79.8, 11.0, 1500.0)


def earth_centred(latitude, longitude, height):
    lat, lon, e2 = np.radians(latitude), np.radians(longitude), 6.69437999014e-3
    normal = 6378137 / np.sqrt(1 - e2 * np.sin(lat) ** 2)
    across = (normal + height) * np.cos(lat)
    return np.array([across * np.cos(lon), across * np.sin(lon), (normal * (1 - e2) + height) * np.sin(lat)])


lat, lon = np.radians(PLATFORM[:2])
east = np.array([-np.sin(lon), np.cos(lon), 0])
up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
sight = earth_centred(*PULSER) - earth_centred(*PLATFORM)
sight /= np.linalg.norm(sight)
heading = np.arange(EVENTS) * 30.0
phi = np.radians(heading) - np.arctan2(sight @ east, sight @ np.cross(up, east))
theta = np.full(EVENTS, np.arccos(sight @ up))
towards = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=1)

position = rng.uniform(-1, 1, (CHANNELS, 3))
delay = rng.normal(0, 0.1, CHANNELS)
delay -= delay.mean()
sample = np.arange(256) / 3


def waveforms(delays):
    since = sample - 40 + (towards @ position.T / LIGHT - delays)[:, :, None]
    return (100 * np.exp(-(since**2) / 1.5) * np.sin(np.pi * since) + rng.normal(0, 2, since.shape)).astype("f4")


DIMENSIONS = ("event", "channel", "sample")
events = xr.Dataset(
    {
        "waveform": (DIMENSIONS, waveforms(0)),
        "position": (("channel", "xyz"), position),
        "run": ("event", np.repeat([7, 8], 6)),
        "trigger": ("event", ["RF"] * 6 + ["soft"] * 6),
        "heading": ("event", heading),
        **{name: ("event", np.full(EVENTS, at)) for name, at in zip(("latitude", "longitude", "altitude"), PLATFORM)},
    },
    coords={"sample": sample, "event": np.tile(np.arange(1, 7), 2), "channel": np.arange(CHANNELS) + 101},
)
events.to_zarr("runs.zarr", zarr_format=2)
events.isel(event=slice(0, 0)).to_zarr("empty.zarr")
events.assign(waveform=(DIMENSIONS, waveforms(delay))).to_zarr("cables.zarr")
events.assign(waveform=(DIMENSIONS, waveforms(40 * delay))).to_zarr("miswired.zarr")
events.assign(source_phi=("event", np.degrees(phi)), source_theta=("event", np.degrees(theta))).to_zarr("known.zarr")

np.save("events.npy", events.waveform.values)
np.save("short.npy", events.waveform.values[:, :, :4])
with open("array.csv", "w") as table:
    table.write("channel,x_m,y_m,z_m\n" + "".join(f"{at},{x},{y},{z}\n" for at, (x, y, z) in enumerate(position)))

events.waveform[:, 0] = np.nan
events.waveform[:, 1] = 0
events.transpose("xyz", "sample", "channel", "event").to_zarr("flawed.zarr", encoding={"waveform": {"chunks": (100, 3, 1)}})
os.truncate("flawed.zarr/waveform/c/1/1/2", 50)

print(json.dumps({"pulser": PULSER, "phi": list(np.degrees(phi) % 360), "theta": np.degrees(theta[0]), "delay": list(delay)}))
