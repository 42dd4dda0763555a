"""The built-in cases. Their motions and borings are made by gmcore's own models, and labelled synthetic."""

from typing import TYPE_CHECKING

import lazy_loader

if TYPE_CHECKING:
    from gmcore.examples.egf import egf_setup
    from gmcore.examples.hazard import source_model
    from gmcore.examples.network import many_stations
    from gmcore.examples.records import many_earthquakes, one_earthquake
else:
    __getattr__, _, _ = lazy_loader.attach(
        __name__,
        submod_attrs={
            "egf": ["egf_setup"],
            "hazard": ["source_model"],
            "network": ["many_stations"],
            "records": ["many_earthquakes", "one_earthquake"],
        },
    )

__all__ = ["egf_setup", "many_earthquakes", "many_stations", "one_earthquake", "source_model"]


def __dir__() -> list[str]:
    return __all__
