"""One of today's laws as a target for design motions."""

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.lists import DEFAULT
from gmcore.attenuation.prediction import as_measure, basin_note, model_for, predict
from gmcore.cautions import quietly
from gmcore.design.targets import CODE_BEDROCK_VS, Target, periods_over
from gmcore.errors import number
from gmcore.language import message, term
from gmcore.public import public


@public
def law_target(
    quake: Earthquake,
    distance: float,
    vs30: float,
    law: str = DEFAULT,
    deviations: float = 0.0,
    scatter: str = "total",
    z1400: float | None = None,
) -> Target:
    """A law's spectrum from 0.05 s on, for the geometric mean of two horizontals, as a target for `gm.design`.

    Args:
        quake: The earthquake.
        distance: In km, the shortest to the rupture; for Boore's law, to its projection on the surface.
        vs30: In m/s. From 400 on the target stands on the bedrock outcrop, and below that at the surface of soil.
        law: "morikawa-fujiwara", "zhao", "boore" or "boore-global".
        deviations: How many standard deviations above the law's median: 1 for the 84% level.
        scatter: Whose standard deviation that is: the law's "total", or the national "maps".
        z1400: The depth in m to Vs = 1,400 m/s, for Morikawa and Fujiwara's basin term.

    Returns:
        The target, with the law's cautions.
    """
    model = model_for(law, as_measure(1.0))
    assert model.periods
    periods = periods_over((0.05, model.periods[1]))
    prediction = quietly(
        predict, quake, number("Distance", distance), number("Vs30", vs30), periods, law, z1400=z1400, scatter=scatter
    )
    level = f"{deviations:+g}σ" if number("The number of standard deviations", deviations, -3, 3) else message("median")
    is_rock = vs30 >= CODE_BEDROCK_VS
    return Target(
        message(
            "{name}, {quake_name} at {distance:g} km, Vs30 {vs30:g} m/s, {level}",
            name=model.name,
            quake_name=quake.name,
            distance=distance,
            vs30=vs30,
            level=level,
        ),
        tuple(periods),
        tuple(prediction.at(deviations)),
        message("bedrock") if is_rock else message("surface"),
        vs=float(vs30) if is_rock else None,
        definition=message(
            "The law of {source}, for a depth of {depth:g} km and its {scatter} scatter.",
            source=model.source,
            depth=quake.depth,
            scatter=term(scatter),
        ),
        cautions=(*prediction.cautions, *basin_note(z1400)),
        magnitude=quake.magnitude,
    )
