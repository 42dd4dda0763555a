"""Rebuild gmcore/data/coastline.npz from Natural Earth (public domain), as the npm package world-atlas has it.

    python tools/coastline.py FOLDER    # the folder with land-10m.json and land-50m.json

Japan comes from the 1:10m map and the rest of the world from the 1:50m one.
"""

import json
import sys
from pathlib import Path

import numpy as np

JAPAN = np.array([[122.5, 24.0], [149.5, 45.7]])
STEP = 0.001  # degrees


def rings(path: Path) -> list[np.ndarray]:
    """The outer rings of a TopoJSON file's land, as (lon, lat)."""
    topology = json.loads(path.read_text())
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    polygons = [
        polygon
        for land in topology["objects"]["land"]["geometries"]
        for polygon in (land["arcs"] if land["type"] == "MultiPolygon" else [land["arcs"]])
    ]
    found = [np.concatenate([arcs[k] if k >= 0 else arcs[~k][::-1] for k in polygon[0]]) for polygon in polygons]
    return [np.column_stack([np.unwrap(ring[:, 0], period=360), ring[:, 1]]) for ring in found]


def in_japan(ring: np.ndarray) -> bool:
    return bool(((ring >= JAPAN[0]) & (ring <= JAPAN[1])).all())


def main(folder: Path) -> None:
    kept = [ring for ring in rings(folder / "land-10m.json") if in_japan(ring)]
    kept += [ring for ring in rings(folder / "land-50m.json") if not in_japan(ring)]
    steps = np.diff(np.rint(np.concatenate(kept) / STEP).astype(np.int32), axis=0, prepend=np.int32(0))
    target = Path(__file__).parents[1] / "gmcore" / "data" / "coastline.npz"
    np.savez_compressed(target, steps=np.ascontiguousarray(steps.T), sizes=[len(ring) for ring in kept], step=STEP)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
