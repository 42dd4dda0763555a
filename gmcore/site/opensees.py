"""A profile and a motion as a program for OpenSeesPy, with PM4Sand. gmcore itself does not need OpenSees."""

import math
import textwrap
from dataclasses import replace
from importlib.resources import files
from itertools import pairwise
from string import Template

import numpy as np

from gmcore.cautions import NOTE, level_of
from gmcore.errors import InputError
from gmcore.public import public
from gmcore.record import Record, require_motion
from gmcore.site.effective_stress import pieces, soft_column
from gmcore.site.profile import Layer, Profile, outcrop
from gmcore.site.propagation import input_cautions

_ELEMENT = 1.0  # m
_STRAINS = np.geomspace(3e-6, 0.5, 41)
_DENSEST = 0.8


@public
def opensees_script(profile: Profile, record: Record) -> str:
    """Write the column of `EffectiveStress` as a program for OpenSeesPy, for the word of an accepted model.

    Soil that generates pore pressure is PM4Sand, undrained, and the program first fits it to the same resistance. Other
    soil is a spring on the same curve. The program needs only `pip install openseespy`, and writes the surface's motion
    to a CSV file.

    Args:
        profile: One from a boring that has its water table.
        record: A horizontal motion on the bedrock outcrop.

    Returns:
        The program's text, with the column and the motion in it.
    """
    require_motion(record)
    ground, cuts = pieces(profile)
    *parts, rock = ground.divided(cuts, 0).layers
    if not parts:
        raise InputError("The profile has no layer above its half-space.")
    counts = [max(round(part.thickness / _ELEMENT), 1) for part in parts]
    elements = [
        replace(part, thickness=part.thickness / count)
        for part, count in zip(parts, counts, strict=True)
        for _ in range(count)
    ]
    column = soft_column(profile, Profile([*elements, rock]), [*ground.tops, *cuts])
    rows = []
    for piece, (first, end) in enumerate(pairwise(np.cumsum([0, *counts]).tolist())):
        for k in range(first, end):
            cell, stress = column.mesh.layers[k], float(column.effective[k])
            row = f"height={cell.thickness:.6g}, density={cell.density:.6g}, vs={cell.vs:.6g}, piece={piece}"
            if column.soil.generates[k]:
                relative = min(
                    math.sqrt(1.2 * max(column.counts[k], 1) * min(math.sqrt(98 / stress), 1.7) / 46), _DENSEST
                )
                rows.append(
                    f"dict({row}, stress={stress:.5g}, dr={relative:.3f}, csr={column.soil.cyclic[k] / stress:.4f}),"
                )
            else:
                rows.append(f"dict({row}, curve=[\n{textwrap.indent(_numbers(_curve(cell)), '    ')}]),")
    grave = [each for each in input_cautions(record, profile, outcrop()) if level_of(each) != NOTE]
    return Template((files("gmcore.site") / "opensees.txt").read_text(encoding="utf-8")).substitute(
        cautions="".join(f"    {str(each)!a},\n" for each in grave),
        elements=textwrap.indent("\n".join(rows), "    "),
        strains=_numbers(_STRAINS),
        impedance=f"{rock.density * rock.vs:.6g}",
        dt=repr(float(record.dt)),
        acc=_numbers(record.acc),
    )


def _curve(cell: Layer) -> np.ndarray:
    """The stress in kPa at _STRAINS, which must rise."""
    stress = cell.density * cell.vs**2 * _STRAINS * cell.soil.at(_STRAINS)[0]
    return np.asarray(np.maximum.accumulate(stress) * (1 + 1e-4 * np.arange(_STRAINS.size)))


def _numbers(values: np.ndarray) -> str:
    return textwrap.fill(" ".join(f"{value:.6g}," for value in values), 110, break_on_hyphens=False)
