"""Principal axes of three-component motion."""

from gmcore.axes.principal import Axes, MovingAxes, moving_axes, principal_axes, radial_transverse
from gmcore.axes.stations import Study, study

__all__ = ["Axes", "MovingAxes", "Study", "moving_axes", "principal_axes", "radial_transverse", "study"]


def __dir__() -> list[str]:
    return __all__
