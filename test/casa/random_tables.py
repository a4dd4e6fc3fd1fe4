"""Tables of random types and storage, edited as CASA's tasks edit theirs, with the checksums that casacore reads.

    python random_tables.py FOLDER COUNT SEED
"""

import contextlib
import json
import struct
import sys
import zlib

import numpy as np
from casacore import tables

DTYPES = {
    "boolean": "?", "uchar": "u1", "short": "<i2", "int": "<i4", "uint": "<u4", "int64": "<i8",
    "float": "<f4", "double": "<f8", "complex": "<c8", "dcomplex": "<c16", "string": None,
}
TILED = ["TiledShapeStMan", "TiledColumnStMan", "TiledCellStMan"]
MANAGERS = ["StandardStMan", "StandardStMan", "IncrementalStMan", "IncrementalStMan", "StManAipsIO", *TILED]
DIRECT = 5


class Column:
    def __init__(self, random, name, manager, ndim):
        self.random, self.name = random, name
        kinds = {"TiledColumnStMan": ["fixed"], "TiledShapeStMan": ["fixed", "free"], "TiledCellStMan": ["fixed", "free"]}
        self.kind = random.choice(kinds.get(manager, ["scalar", "scalar", "direct", "fixed", "free"]))
        self.type = str(random.choice([name for name in DTYPES if manager not in TILED or name not in ("string", "int64")]))
        self.shapes = [random.integers(1, 6, ndim).tolist() for _ in range(3 if self.kind == "free" else 1)]
        self.may_reshape = manager != "TiledCellStMan"
        self.last = None

    def description(self):
        if self.kind == "scalar":
            return tables.makescacoldesc(self.name, None, valuetype=self.type)
        shape = [] if self.kind == "free" else self.shapes[0]
        options = DIRECT if self.kind == "direct" else 0
        return tables.makearrcoldesc(self.name, None, len(self.shapes[0]), shape, options=options, valuetype=self.type)

    def value(self):
        """Values repeat, since the incremental manager stores only changes."""
        random = self.random
        if self.last is not None and random.random() < 0.5:
            return self.last
        shape = [] if self.kind == "scalar" else self.shapes[random.integers(len(self.shapes))]
        if self.type == "string":
            lengths = random.choice([0, 1, 7, 8, 9, 40], int(np.prod(shape)))
            words = ["".join(random.choice(list("ab cé"), length)) for length in lengths]
            self.last = {"shape": shape, "array": words} if shape else words[0]
        else:
            numbers = random.integers(0, 2 if self.type == "boolean" else 120, shape)
            values = np.asarray(numbers * (1 - 0.5j if "complex" in self.type else 1))
            values = values.astype("<i4" if self.type in ("uchar", "short", "uint") else DTYPES[self.type])
            self.last = values if shape else values.item()
        return self.last

    def write(self, table, rows):
        for row in map(int, rows):
            is_skipped = self.kind == "free" and self.random.random() < 0.1
            if not is_skipped and (self.may_reshape or not table.iscelldefined(self.name, row)):
                table.putcell(self.name, row, self.value())


def new_group(random, name, managers):
    """Some columns, and the manager that they share."""
    manager, ndim = str(random.choice(managers)), int(random.integers(1, 4))
    count = 1 if manager in TILED else random.integers(1, 5)
    columns = [Column(random, f"{name}_{at}", manager, ndim) for at in range(count)]
    spec = {
        "StandardStMan": {"BUCKETSIZE": int(random.choice([0, 8192, 40000]))},
        "IncrementalStMan": {"BUCKETSIZE": int(random.choice([0, 16384]))},
        "StManAipsIO": {},
    }.get(manager, {"DEFAULTTILESHAPE": random.integers(1, 9, ndim + (manager != "TiledCellStMan")).astype("i4")})
    return columns, {"TYPE": manager, "NAME": name, "SPEC": spec, "COLUMNS": [column.name for column in columns]}


def description_of(columns):
    return tables.maketabdesc([column.description() for column in columns])


def edit(random, table, columns, step):
    action, rows = random.choice(["append", "rewrite", "remove", "add", "drop", "rename"]), table.nrows()
    chosen = columns[random.integers(len(columns))]
    managers = [info["TYPE"] for info in table.getdminfo().values()]
    if action == "append":
        table.addrows(int(random.integers(1, 12 if "TiledCellStMan" in managers else 300)))
        for column in columns:
            column.write(table, range(rows, table.nrows()))
    elif action == "rewrite":
        chosen.write(table, random.permutation(rows)[: rows // 2])
    elif action == "remove" and not set(managers) & set(TILED):
        table.removerows(np.flatnonzero(random.random(rows) < random.random() / 2).tolist())
    elif action == "add":
        added, manager = new_group(random, f"added{step}", MANAGERS[:-1])
        table.addcols(description_of(added), manager)
        for column in added:
            column.write(table, range(rows))
        columns += added
    elif action == "drop" and len(columns) > 1 and table.getdminfo(chosen.name)["TYPE"] == "StandardStMan":
        table.removecols(chosen.name)
        columns.remove(chosen)
    elif action == "rename":
        table.renamecol(chosen.name, f"renamed{step}")
        chosen.name = f"renamed{step}"


def make(random, path):
    groups = [new_group(random, f"group{at}", MANAGERS) for at in range(random.integers(1, 4))]
    columns = [column for own, _ in groups for column in own]
    managers = {f"*{at + 1}": manager for at, (_, manager) in enumerate(groups)}
    rows, endian = int(random.choice([1, 9, 65, 200])), str(random.choice(["little", "big"]))
    with tables.table(path, description_of(columns), nrow=rows, dminfo=managers, endian=endian, ack=False) as table:
        for column in columns:
            column.write(table, range(rows))
    for step in range(random.integers(0, 7)):
        with tables.table(path, readonly=False, ack=False) as table:
            edit(random, table, columns, step)
    return {column.name: column.type for column in columns}


def derive(random, path):
    """The table itself, a selection that refers to it, or its concatenation with itself."""
    form = random.choice(["plain", "plain", "selection", "concatenation"])
    if form == "selection":
        with tables.table(path, ack=False) as table:
            table.selectrows(random.permutation(table.nrows())[::2].tolist()).copy(f"{path}-selection").close()
    if form == "concatenation":
        with tables.table([path, path], ack=False) as table:
            table.rename(f"{path}-concatenation")
    return path if form == "plain" else f"{path}-{form}"


def cell_bytes(table, name, type, row):
    if not table.iscelldefined(name, row):
        return b"\xff" * 4
    cell = table.getcell(name, row)
    values = np.reshape(np.array(cell["array"], object), cell["shape"]) if isinstance(cell, dict) else np.array(cell, DTYPES[type] or object)
    head = b"" if table.isscalarcol(name) else struct.pack(f"<{values.ndim + 1}I", values.ndim, *values.shape[::-1])
    if type != "string":
        return head + values.tobytes()
    return head + b"".join(struct.pack("<I", len(word.encode())) + word.encode() for word in values.flat)


def case(folder, seed):
    random = np.random.default_rng(seed)
    types = make(random, f"{folder}/{seed}")
    path = derive(random, f"{folder}/{seed}")
    with tables.table(path, ack=False) as table:
        rows = range(table.nrows())
        checksums = {name: zlib.crc32(b"".join(cell_bytes(table, name, type, row) for row in rows)) for name, type in types.items()}
    return {"path": path, "rows": len(rows), "checksums": checksums}


if __name__ == "__main__":
    folder, count, first = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    cases = []
    for seed in range(first, first + count):
        # casacore refuses a few of these edits, and cannot read back what it wrote after a few others.
        with contextlib.suppress(RuntimeError):
            cases.append(case(folder, seed))
    print(json.dumps(cases))
