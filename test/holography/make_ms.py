"""Writes synthetic holography MeasurementSets with python-casacore: make_ms.py '[{"path": ..., ...}, ...]'.

The beam is Gaussian, with a phase that rises along l. The keys of DEFAULTS vary the layout and the faults.
"""
import json
import sys

import numpy as np
from casacore import tables

DEFAULTS = {
    "names": ["ea01", "ea02", "ea03", "ea04"],
    "maps": {"1": [0, 1], "2": [0, 1]},  # antenna id: the scans, counted from 0, in which it maps
    "scans": 2,
    "side": 8,  # raster points along l; the rows along m are shared among the scans
    "dwell": 1,  # integrations at each point
    "channels": [3],  # of each DDI
    "corr_types": [9, 10, 11, 12],
    "storage": "tiled",  # or "standard", "column"
    "order": "time",  # or "shuffled"; applies to POINTING too
    "swap_antennas": False,  # every other row has ANTENNA1 above ANTENNA2
    "weight_spectrum": None,  # or "filled", "undefined", "partly" (two rows in three)
    "optional_columns": True,  # ENCODER and POINTING_OFFSET
    "azimuth": 1.0,
    "wobble": [],  # antennas whose pointing rows seem to move although they do not
    "astray": [],  # antennas that point elsewhere, without a commanded offset
    "no_pointing": [],  # antennas
    "pointing_gap": None,  # [antenna, first integration, last integration]
    "nan_rows": [],
    "flag_all": False,
}
START, STEP_RAD, WIDTH_RAD, ELEVATION, SCAN_GAP = 5.2e9, 5e-4, 1e-3, 0.8, 20
FACTORS = {5: 1, 6: 0.1 + 0.2j, 7: -0.3 + 0.05j, 8: 0.9}
BLOCK_CELLS = 2**22


def fill(path, rows, **columns):
    with tables.table(path, readonly=False, ack=False) as table:
        table.addrows(rows)
        for name, values in columns.items():
            for row in range(rows):
                table.putcell(name, row, values[row])


def create(spec):
    pols, shapes = len(spec["corr_types"]), {}
    if spec["storage"] == "column":
        shapes = {"shape": [spec["channels"][0], pols], "options": 4}
    kinds = {"CORRECTED_DATA": (0j, "complex"), "FLAG": (False, "boolean")}
    if spec["weight_spectrum"]:
        kinds["WEIGHT_SPECTRUM"] = (0.0, "float")
    description = tables.maketabdesc([tables.makearrcoldesc(name, zero, ndim=2, valuetype=kind, **shapes) for name, (zero, kind) in kinds.items()])
    manager = {"tiled": "TiledShapeStMan", "column": "TiledColumnStMan"}.get(spec["storage"])
    tile = np.array([pols, min(spec["channels"][0], 64), 512], "int32")
    managers = {f"*{at + 1}": {"TYPE": manager, "NAME": name, "SPEC": {"DEFAULTTILESHAPE": tile}, "COLUMNS": [name]} for at, name in enumerate(kinds) if manager}
    return tables.default_ms(spec["path"], description, managers)


def write_subtables(spec, times):
    path, count, ddis = spec["path"], len(spec["names"]), len(spec["channels"])
    positions = np.array([-1601185.0, -5041977.0, 3554876.0]) + np.outer(np.arange(count) ** 1.5, [40.0, -10.0, 4.0])
    fill(f"{path}/ANTENNA", count, NAME=spec["names"], STATION=[f"W{at}" for at in range(count)], POSITION=positions, DISH_DIAMETER=[25.0] * count)
    fill(f"{path}/STATE", 2, OBS_MODE=["CALIBRATE_PHASE#ON_SOURCE", "MAP_ANTENNA_SURFACE#ON_SOURCE"])
    fill(f"{path}/FIELD", 1, NAME=["SOURCE"], PHASE_DIR=[np.array([[1.0, 0.5]])])
    fill(f"{path}/OBSERVATION", 1, TELESCOPE_NAME=["EVLA"], TIME_RANGE=[times[[0, -1]]])
    fill(f"{path}/POLARIZATION", 1, CORR_TYPE=[np.array(spec["corr_types"], "int32")])
    windows = spec["channels"][::-1]  # A DDI is not its window's number.
    fill(f"{path}/SPECTRAL_WINDOW", ddis, CHAN_FREQ=[15e9 + 1e6 * np.arange(n) for n in windows], CHAN_WIDTH=[np.full(n, 1e6) for n in windows])
    fill(f"{path}/DATA_DESCRIPTION", ddis, SPECTRAL_WINDOW_ID=list(range(ddis))[::-1], POLARIZATION_ID=[0] * ddis)


def write_pointing(spec, times, lm, random):
    """Two samples in each integration, placed so that the source is at (l, m) from the dish's axis."""
    step, antenna, half = (grid.ravel() for grid in np.indices((len(times), len(spec["names"]), 2)))
    if spec["pointing_gap"]:
        whose, first, last = spec["pointing_gap"]
        step, antenna, half = (column[(antenna != whose) | (step < first) | (step > last)] for column in (step, antenna, half))
    step, antenna, half = (column[~np.isin(antenna, spec["no_pointing"])] for column in (step, antenna, half))
    if spec["order"] == "shuffled":
        step, antenna, half = random.permutation(np.stack([step, antenna, half], 1)).T
    offset = lm[step, antenna] + np.isin(antenna, spec["wobble"])[:, None] * random.normal(0, 2e-3, (len(step), 2))
    time = times[step] + (half - 0.5) / 2
    target = np.stack([spec["azimuth"] + 1e-5 * (time - times[len(times) // 4]), np.full(len(step), ELEVATION)], 1)
    turn = np.arcsin(offset[:, 0] / np.cos(ELEVATION))
    a, b = np.sin(ELEVATION), np.cos(ELEVATION) * np.cos(turn)
    direction = np.stack([target[:, 0] - turn, np.arctan2(a, b) - np.arcsin(offset[:, 1] / np.hypot(a, b))], 1)
    direction[np.isin(antenna, spec["astray"]), 1] += 0.01
    for angles in (target, direction):
        angles[:, 0] %= 2 * np.pi
    with tables.table(f"{spec['path']}/POINTING", readonly=False, ack=False) as table:
        columns = {"ANTENNA_ID": antenna, "TIME": time, "TARGET": target[:, None], "DIRECTION": direction[:, None]}
        if spec["optional_columns"]:
            table.addcols(tables.maketabdesc([tables.makearrcoldesc("ENCODER", 0.0, ndim=1), tables.makearrcoldesc("POINTING_OFFSET", 0.0, ndim=2)]))
            columns.update(ENCODER=direction, POINTING_OFFSET=-offset[:, None])
        table.putcolkeyword("DIRECTION", "MEASINFO", {"type": "direction", "Ref": "AZELGEO"})
        # IncrementalStMan takes quadratic time over whole columns.
        for start in range(0, len(step), 32):
            count = min(32, len(step) - start)
            table.addrows(count)
            for name, values in columns.items():
                table.putcol(name, values[start : start + count], start, count)


def write_rows(ms, spec, start, channels, columns, beams):
    """A dish's beam leaks into the cross-hands, so they show which dish comes first."""
    count, factors = len(beams), np.array([FACTORS[5 + (kind - 5) % 4] for kind in spec["corr_types"]])
    swapped = np.array([FACTORS[{6: 7, 7: 6}.get(5 + (kind - 5) % 4, 5 + (kind - 5) % 4)] for kind in spec["corr_types"]])
    first_maps = np.isin(columns["ANTENNA1"], [int(antenna) for antenna in spec["maps"]])
    cells = np.where(first_maps[:, None], factors, swapped.conj()) * beams[:, None]
    cells[np.isin(start + np.arange(count), spec["nan_rows"])] = np.nan
    shape = (count, channels, len(factors))
    arrays = {
        "CORRECTED_DATA": np.broadcast_to(cells[:, None].astype("complex64"), shape),
        "FLAG": np.full(shape, spec["flag_all"]),
        "WEIGHT": np.full((count, len(factors)), 2, "float32"),
    }
    if spec["weight_spectrum"] == "filled":
        arrays["WEIGHT_SPECTRUM"] = np.broadcast_to(np.arange(1, channels + 1, dtype="float32")[:, None], shape)
    for name, values in {**columns, **arrays}.items():
        ms.putcol(name, np.ascontiguousarray(values), start, count)
    for row in range(start, start + count) if spec["weight_spectrum"] == "partly" else []:
        if row % 3:
            ms.putcell("WEIGHT_SPECTRUM", row, np.full(shape[1:], 2, "float32"))
            ms.putcell("WEIGHT", row, np.full(len(factors), 9, "float32"))


def make(spec):
    random, side = np.random.default_rng(1), spec["side"]
    points = np.repeat(np.arange(side * side), spec["dwell"])
    scan = points * spec["scans"] // side**2
    times = START + np.arange(len(points)) + SCAN_GAP * scan
    raster = (np.stack([points % side, points // side], 1) - (side - 1) / 2) * STEP_RAD
    lm = np.zeros((len(times), len(spec["names"]), 2))
    for antenna, scans in spec["maps"].items():
        lm[:, int(antenna)] = raster * np.isin(scan, scans)[:, None]
    beam = np.exp(-(lm**2).sum(2) / (2 * WIDTH_RAD**2) + 0.5j * lm[..., 0] / WIDTH_RAD)
    pairs = np.stack(np.triu_indices(len(spec["names"]), 1), 1)
    step, ddi, pair = (grid.ravel() for grid in np.indices((len(times), len(spec["channels"]), len(pairs))))
    if spec["order"] == "shuffled":
        step, ddi, pair = random.permutation(np.stack([step, ddi, pair], 1)).T
    one, two = pairs[pair].T.copy()
    if spec["swap_antennas"]:
        one[::2], two[::2] = two[::2].copy(), one[::2].copy()
    with create(spec) as ms:
        ms.addrows(len(step))
        columns = {"TIME": times[step], "INTERVAL": np.ones(len(step)), "SCAN_NUMBER": scan[step] + 1, "STATE_ID": np.ones(len(step), int), "DATA_DESC_ID": ddi, "ANTENNA1": one, "ANTENNA2": two}
        channels = np.array(spec["channels"])[ddi]
        cuts = np.union1d(np.flatnonzero(np.diff(channels)) + 1, np.arange(0, len(step), BLOCK_CELLS // (4 * channels.max())))
        for start, end in zip(cuts.tolist(), [*cuts[1:].tolist(), len(step)]):
            rows = slice(start, end)
            beams = beam[step[rows], one[rows]] * beam[step[rows], two[rows]].conj()
            write_rows(ms, spec, start, channels[start], {name: values[rows] for name, values in columns.items()}, beams)
    write_subtables(spec, times)
    write_pointing(spec, times, lm, random)


for given in json.loads(sys.argv[1]):
    make({**DEFAULTS, **given})
