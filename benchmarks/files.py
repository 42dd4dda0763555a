"""Reading K-NET against ObsPy, and how `gmcore measure` grows with the number of files."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import obspy

import gmcore as gm
from benchmarks._tools import Result, motion, process, ratio
from gmcore.io.writing import encode


def fill(folder, stations):
    folder.mkdir()
    for seed, component in enumerate(("NS", "EW", "UD")):
        data = encode(replace(motion(12_000, seed), component=component, station=gm.Station("XXXXXX")), "knet")
        for number in range(stations):
            (folder / f"{number:06d}.{component}").write_bytes(data.replace(b"XXXXXX", b"%06d" % number))
    return folder


def run():
    with TemporaryDirectory() as name:
        path = Path(name, "a.knet")
        gm.write(replace(motion(30_000), component="NS", station=gm.Station("TST001")), path)
        theirs, ours = lambda: obspy.read(path, format="KNET"), lambda: gm.read(path)
        yield ratio("Reading K-NET, 30,000 samples: ObsPy / gmcore", theirs, ours, at_least=3)
        few, many = (process("-m", "gmcore", "measure", fill(Path(name, str(n)), n)) for n in (334, 3340))
        for index, (what, unit, limit) in enumerate((("time", "s", 11), ("memory", "MB", 1.3))):
            detail = f"{many[index]:.3g} {unit} / {few[index]:.3g} {unit}"
            yield Result(f"gmcore measure, {what}: 10,020 files / 1,002", many[index] / few[index], None, limit, detail)
