"""A synthetic profile for each ground class of the Japanese highway code."""

from gmcore.cautions import example
from gmcore.language import message, term
from gmcore.site import CLAY, GRAVEL, SAND, Layer, Profile
from gmcore.site.estimation import BEDROCK

_SOILS = {
    "soft": [Layer(4, 130, 1.8, SAND), Layer(14, 130, 1.6, CLAY), Layer(8, 220, 1.8, SAND), Layer(6, 350, 2.0, GRAVEL)],
    "medium": [Layer(3, 150, 1.8, SAND), Layer(7, 190, 1.7, CLAY), Layer(11, 320, 2.0, GRAVEL)],
    "firm": [Layer(3, 220, 1.8, SAND), Layer(7, 380, 2.0, GRAVEL)],
}
GROUNDS = {
    name: Profile(
        [*layers, BEDROCK], (example(message("The {name} ground is made up, and is no real site.", name=term(name))),)
    )
    for name, layers in _SOILS.items()
}
