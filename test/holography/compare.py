"""Compares pairs of stores through xarray, and prints what differs by more than its tolerance."""
import glob
import json
import os
import sys

import numpy as np
import xarray as xr

POINT = {"time": 0, "DIRECTION": 0, "TARGET": 0, "ENCODER": 0, "POINTING_OFFSET": 0, "DIRECTIONAL_COSINES": 1e-14}
HOLOG = {"time": 2e-6, "chan": 0, "DIRECTIONAL_COSINES": 1e-12, "IDEAL_DIRECTIONAL_COSINES": 1e-12}


def groups(store):
    found = glob.glob("ant_*", root_dir=store) + glob.glob("ddi_*/map_*/ant_*", root_dir=store)
    return {name: xr.open_zarr(os.path.join(store, name), chunks=None).load() for name in found}


def attribute_faults(ours, theirs, path=""):
    if isinstance(theirs, dict):
        return [fault for key in theirs for fault in attribute_faults(ours.get(key), theirs[key], f"{path}/{key}")]
    if path.endswith("reference antennas"):
        same = sorted(ours) == sorted(theirs)
    elif path.endswith("parallactic_samples"):
        same = np.allclose(ours, theirs, rtol=0, atol=1e-3)
    elif np.asarray(theirs).dtype.kind == "f":
        same = np.allclose(ours, theirs, rtol=1e-6 if path.endswith("duration") else 1e-9, atol=0)
    else:
        same = ours == theirs
    return [] if same else [f"{path}: {ours} is not {theirs}"]


def group_faults(ours, theirs, is_exact):
    if dict(ours.sizes) != dict(theirs.sizes):
        return [f"sizes {dict(ours.sizes)} are not {dict(theirs.sizes)}"]
    tolerances = dict(POINT)
    if "VIS" in theirs:
        tolerances = {**HOLOG, "VIS": 1e-6 * np.maximum(1, abs(theirs.VIS.values)), "WEIGHT": 1e-6 * theirs.WEIGHT.values}
        theirs.attrs.get("summary", {}).get("general", {}).get("az el info", {}).pop("center", None)
        if not is_exact:
            del theirs.attrs["parallactic_samples"]
    faults = attribute_faults(ours.attrs, theirs.attrs)
    if "pol" in theirs and list(ours.pol.values) != list(theirs.pol.values):
        faults.append("pol")
    for name, tolerance in tolerances.items():
        error = abs(ours[name].values - theirs[name].values)
        if ours[name].dims != theirs[name].dims or ours[name].dtype != theirs[name].dtype or not np.all(error <= tolerance):
            faults.append(f"{name} is off by {np.max(error)}")
    return faults


def store_faults(our_store, their_store):
    ours, theirs = groups(our_store), groups(their_store)
    if not theirs or ours.keys() != theirs.keys():
        return [f"groups {sorted(ours)} are not {sorted(theirs)}"]
    return [f"{name} {fault}" for name in theirs for fault in group_faults(ours[name], theirs[name], "exact" in their_store)]


print(json.dumps([f"{os.path.basename(theirs)}: {fault}" for ours, theirs in json.loads(sys.argv[1]) for fault in store_faults(ours, theirs)]))
