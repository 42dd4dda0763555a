"""What still holds of a profile's cautions once its layers have been edited."""

from gmcore.cautions import NOTE, Caution, as_caution, is_example, note, ranked
from gmcore.language import message
from gmcore.site.profile import Profile

_LEAST_ADDED = 1.0  # m, the usual spacing of a log's tests


def as_an_edit_of(loaded: Profile, edited: Profile, keeps_speeds: bool) -> Profile:
    """The edited profile with the loaded one's boring, and with each doubt that the edit is not known to settle.

    It `keeps_speeds` while any layer's Vs is the loaded one, and has not been typed over.
    """
    is_short = not loaded.reaches_bedrock and _added_below(loaded, edited) < _LEAST_ADDED
    cautions = list(edited.cautions)
    for caution in map(as_caution, loaded.cautions):
        if caution.code == "short-log" and is_short:
            cautions.append(caution)
        elif caution.code == "short-log":
            cautions.append(note("typed-below-log", "The ground below the end of the log is as you typed it."))
        elif caution.code == "assumed-materials":
            cautions += [caution] if _materials(edited) == _materials(loaded) else []
        elif caution.code == "before-edit" and keeps_speeds:
            cautions.append(caution)
        elif caution.level != NOTE and not is_example(caution) and keeps_speeds:
            text = message("{text} This is from before your edit, and may still hold.", text=caution.text)
            cautions.append(Caution(caution.level, "before-edit", text))
    # The boring's soil liquefies whatever the speeds are.
    return Profile(edited.layers, ranked(cautions), reaches_bedrock=not is_short, boring=loaded.boring)


def _added_below(loaded: Profile, edited: Profile) -> float:
    """The ground in m that was added at the bottom. A thicker layer further up adds none."""
    last = max(len(loaded.layers) - 2, 0)
    below = sum(layer.thickness for layer in edited.layers[last:-1])
    return min(below - (loaded.depth - float(loaded.tops[last])), edited.depth - loaded.depth)


def _materials(profile: Profile) -> list[tuple[float, object]]:
    return [(layer.density, layer.soil) for layer in profile.layers]
