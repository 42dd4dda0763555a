"""What still holds of a profile's cautions once its layers have been edited."""

from gmcore.cautions import NOTE, in_doubt, is_example, level_of, note, ranked, text_of
from gmcore.site.estimation import tells_of_a_short_log, tells_what_was_assumed
from gmcore.site.profile import Profile

_LEAST_ADDED = 1.0  # m, the usual spacing of a log's tests
_BEFORE = "This is from before your edit, and may still hold."


def as_an_edit_of(loaded: Profile, edited: Profile) -> Profile:
    """The edited profile with the loaded one's boring, and with each doubt that the edit is not known to settle."""
    is_short = not loaded.reaches_bedrock and _added_below(loaded, edited) < _LEAST_ADDED
    cautions = list(edited.cautions)
    for caution in loaded.cautions:
        if tells_of_a_short_log(caution):
            cautions.append(caution if is_short else note("The ground below the end of the log is as you typed it."))
        elif tells_what_was_assumed(caution):
            cautions += [caution] if _materials(edited) == _materials(loaded) else []
        elif level_of(caution) != NOTE and not is_example(caution) and _speeds(edited) & _speeds(loaded):
            cautions.append(caution if _BEFORE in caution else in_doubt(f"{text_of(caution)} {_BEFORE}"))
    # The boring's soil liquefies whatever the speeds are.
    return Profile(edited.layers, ranked(cautions), reaches_bedrock=not is_short, boring=loaded.boring)


def _added_below(loaded: Profile, edited: Profile) -> float:
    """The ground in m that was added at the bottom. A thicker layer further up adds none."""
    last = max(len(loaded.layers) - 2, 0)
    below = sum(layer.thickness for layer in edited.layers[last:-1])
    return min(below - (loaded.depth - float(loaded.tops[last])), edited.depth - loaded.depth)


def _materials(profile: Profile) -> list[tuple[float, object]]:
    return [(layer.density, layer.soil) for layer in profile.layers]


def _speeds(profile: Profile) -> set[float]:
    return {layer.vs for layer in profile.layers[:-1]}
