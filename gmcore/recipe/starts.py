"""The usual cases of a source: where its rupture starts, and which way round its asperities lie."""

from dataclasses import replace

from gmcore.fault import Fault
from gmcore.public import public
from gmcore.recipe.scaling import KM
from gmcore.recipe.source import Patch, Source


@public
def cases(source: Source) -> tuple[Source, ...]:
    """The usual cases: a start in the first and in the last asperity, and the same with the layout mirrored.

    A rupture starts on an asperity's lower edge: at its outer corner for strike-slip, and otherwise in the middle.
    Each other segment starts at its nearest asperity's corner, once the rupture has come so far.

    Args:
        source: From `characterize`.

    Returns:
        One to four sources, without repeats. Report each and the largest; do not average them.
    """
    found: dict[object, Source] = {}
    for layout in (replace(source, mirrored=False), replace(source, mirrored=True)):
        in_order = sorted(layout.asperities, key=lambda patch: (patch.segment, patch.along))
        for patch, end in ((in_order[0], 0), (in_order[-1], 1)):
            along = patch.along[_outer(layout, patch, end)] if source._is_strike_slip else sum(patch.along) / 2
            case = replace(layout, faults=_started(layout, patch, along))
            places = sorted((each.segment, round(each.along[0], 6), round(each.along[1], 6)) for each in in_order)
            found.setdefault((tuple(places), patch.segment, round(along, 6)), case)
    return tuple(found.values())


def _outer(source: Source, patch: Patch, end: int) -> int:
    """Which of a patch's two ends lies away from the other segments, which need not run the same way."""
    if len(source.faults) == 1:
        return end
    other = source.faults[0 if end else -1]
    middle, own = other.point(other.length / 2, 0), source.faults[patch.segment]
    return max((0, 1), key=lambda k: own.point(patch.along[k], 0).distance(middle))


def _started(source: Source, first: Patch, along: float) -> tuple[Fault, ...]:
    hypocentre, faults = source.faults[first.segment].point(along, first.down[1]), []
    for k, fault in enumerate(source.faults):
        starts = [(end, patch.down[1]) for patch in source.asperities if patch.segment == k for end in patch.along]
        starts = [(along, first.down[1])] if k == first.segment else starts
        far, (x, y) = min((hypocentre.slant_distance(fault.point(*start)), start) for start in starts)
        start = min(max(x, 0), fault.length), min(y, fault.width)
        faults.append(replace(fault, start=start, delay=far * KM / source._medium.rupture_speed))
    return tuple(faults)
