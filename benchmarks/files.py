"""Reading K-NET against ObsPy, how the work grows with the number of files, and how soon too much is refused."""

import gzip
import zipfile
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import obspy

import gmcore as gm
from benchmarks._tools import Result, motion, process, ratio
from gmcore.io.output import zipped
from gmcore.io.sources import File
from gmcore.io.writing import encode
from gmcore.project.shelf import Shelf
from tests.support import RECORDS


def fill(folder, stations):
    folder.mkdir()
    for seed, component in enumerate(("NS", "EW", "UD")):
        data = encode(replace(motion(12_000, seed), component=component, station=gm.Station("XXXXXX")), "knet")
        for number in range(stations):
            (folder / f"{number:06d}.{component}").write_bytes(data.replace(b"XXXXXX", b"%06d" % number))
    return folder


def loading(count):
    """A visit's upload of so many small files, half of them under one label."""
    record = replace(motion(12_000), acc=motion(12_000).acc[3000:3200], component="NS", station=gm.Station("XXXXXX"))
    data = encode(record, "knet")
    files = [File(f"{k}.NS", data.replace(b"XXXXXX", b"%06d" % k)) for k in range(count // 2)]
    files += [File("same.csv", b"t,a (gal)\n0,1\n.01,%d\n.02,1\n" % k) for k in range(count // 2)]
    return lambda: Shelf().load(files)


def too_large():
    """Inputs past each limit, by name: their reader, and their bytes."""
    header = encode(replace(motion(12_000), station=gm.Station("A")), "knet").split(b"\n", 17)[:17]
    knet = b"\n".join([*header, b""]).replace(b"Time(s)  120", b"Time(s)  200000")
    wave = [b"%9.3f" % value for value in (100 * np.sin(np.arange(800) / 9)).tolist()]
    yield "5,000,001 rows", "read", b"Acc (gal)\n" + b"0.5\n-0.25\n" * 2_500_000 + b"1\n"
    yield "190 MB of rows", "read", b"Acc (gal)\n" + b"0.5\n-0.25\n" * 19_000_000
    yield (
        "6 million wrapped values",
        "read",
        b"".join(b"".join(wave[k : k + 8]) + b"\n" for k in range(0, 800, 8)) * 7500,
    )
    yield "a K-NET file of 180 MB", "read", knet + (b"    1234 " * 8 + b"\n") * 2_500_000
    yield "24 million cells", "read", (b",".join([b"0.5"] * 12) + b"\n") * 2_000_000
    yield "one row of 100 MB", "read", b"0.5," * 25_000_000
    yield "a file of 201 MB", "read", bytes(201_000_000)
    yield "a gzip of 1 GB", "read", gzip.compress(bytes(10_000_000)) * 100
    yield "a zip of 50,001 members", "read", zipped({str(k): b"" for k in range(50_001)})
    yield "a profile of a million layers", "site.read_profile", b"H,Vs\n" + b"1,200\n" * 1_000_000


_REFUSE = """import sys, gmcore as gm
try:
    gm.{reader}(sys.argv[1])
except gm.InputError as refusal:
    sys.exit(None if "limit" in str(refusal) else refusal)
sys.exit("It was not refused.")"""


def refusals(path):
    measured = {}
    for name, reader, data in too_large():
        path.write_bytes(data)
        measured[name] = process("-c", _REFUSE.format(reader=reader), path)
    for index, (unit, limit) in enumerate((("s", 2), ("MB", 300))):
        worst = max(measured, key=lambda name: measured[name][index])
        title = f"Refusing {len(measured)} inputs past a limit, with Python's start: the most {unit}"
        yield Result(title, measured[worst][index], None, limit, worst)


_PREFECTURE = "import sys, gmcore as gm; gm.attenuation.read_vs30(sys.argv[1], gm.Region(35.1, 35.7, 138.9, 139.8))"


def national_ground(path):
    """A table of J-SHIS's size, 6.2 million rows in 220 MB, and the box of Kanagawa in it."""
    cells = product(range(8), range(8), range(10), range(10), range(1, 5), range(1, 5))
    block = "".join(f"@{''.join(map(str, cell))},15,250.0,   1.4925, -, 0\n" for cell in cells)
    with path.open("w") as file:
        file.write("#\n# CODE, JCODE, AVS, ARV, AVS_EB, AVS_REF\n")
        file.writelines(block.replace("@", f"{50 + k // 8}{33 + k % 8}") for k in range(61))
    ours = partial(gm.attenuation.read_vs30, path, gm.Region(35.1, 35.7, 138.9, 139.8))
    yield ratio(
        "One prefecture of the national ground / its bytes into lines",
        ours,
        lambda: path.read_bytes().splitlines(),
        3,
        at_most=3,
    )
    yield Result("The same: peak memory in MB", process("-c", _PREFECTURE, path)[1], at_most=500)


def many_logs():
    with zipfile.ZipFile(RECORDS / "fukui-borings" / "logs.zip") as archive:
        logs = [archive.read(name) for name in archive.namelist()]
    many, few = (File("logs.zip", zipped({f"{k}.xml": log for k, log in enumerate(logs * times)})) for times in (10, 1))
    calls = (partial(gm.ground.read_borings, each) for each in (many, few))
    return ratio("Reading 1,500 real logs / 150", *calls, 2, at_most=12)


def run():
    with TemporaryDirectory() as name:
        yield from national_ground(Path(name, "ground.csv"))
    if RECORDS.is_dir():
        yield many_logs()
    yield ratio("Loading in the dashboard: 6,000 files / 600", loading(6000), loading(600), repeat=3, at_most=12)
    with TemporaryDirectory() as name:
        path = Path(name, "a.knet")
        gm.write(replace(motion(30_000), component="NS", station=gm.Station("TST001")), path)
        theirs, ours = lambda: obspy.read(path, format="KNET"), lambda: gm.read(path)
        yield ratio("Reading K-NET, 30,000 samples: ObsPy / gmcore", theirs, ours, at_least=3)
        yield from refusals(Path(name, "large.txt"))
        few, many = (process("-m", "gmcore", "measure", fill(Path(name, str(n)), n)) for n in (334, 3340))
        for index, (what, unit, limit) in enumerate((("time", "s", 11), ("memory", "MB", 1.3))):
            detail = f"{many[index]:.3g} {unit} / {few[index]:.3g} {unit}"
            yield Result(f"gmcore measure, {what}: 10,020 files / 1,002", many[index] / few[index], None, limit, detail)
