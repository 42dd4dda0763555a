"""The flags of today's laws, which `predict`, `simulate` and `map` share."""

from argparse import ArgumentParser, Namespace, _ActionsContainer

from gmcore.attenuation import MODELS, Earthquake
from gmcore.attenuation.earthquake import MECHANISMS, PLATES
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.attenuation.laws.lists import DEFAULT
from gmcore.attenuation.prediction import SCATTERS
from gmcore.errors import InputError

_USUAL = {
    "law": DEFAULT,
    "kind": "crustal",
    "depth": 10.0,
    "mechanism": None,
    "plate": None,
    "scatter": "total",
    "z1400": None,
}


def add_arguments(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group("for today's laws, with --mw")
    flags.add_argument("--law", choices=list(MODELS), help=f"default: {DEFAULT}")
    flags.add_argument("--kind", choices=SOURCE_TYPES, help="default: crustal")
    flags.add_argument("--depth", type=float, help="of the hypocentre, in km (default: 10)")
    flags.add_argument("--mechanism", choices=MECHANISMS, help="default: unknown")
    flags.add_argument("--plate", choices=PLATES, help="of an interface or intraslab earthquake")
    flags.add_argument("--scatter", choices=SCATTERS, help="the law's total (default), or the national maps'")
    add_z1400(flags)
    parser.set_defaults(**_USUAL)


def add_z1400(flags: _ActionsContainer) -> None:
    flags.add_argument("--z1400", type=float, help="the depth in m to Vs = 1,400 m/s, for morikawa-fujiwara")


def earthquake(options: Namespace) -> Earthquake:
    return Earthquake(options.mw, options.kind, options.depth, options.mechanism, options.plate)


def refuse_unused(options: Namespace, why: str, **usual: object) -> None:
    """Refuse any of these flags that is not at its `usual` value, since it would be ignored."""
    if given := [f"--{name.replace('_', '-')}" for name, value in usual.items() if getattr(options, name) != value]:
        raise InputError(f"{' and '.join(given)} {why}.")


def refuse_without_mw(options: Namespace, **more: object) -> None:
    refuse_unused(options, "can be used only with --mw", **_USUAL, **more)


def measure(text: str) -> str | float:
    """A measure's name, or a period."""
    try:
        return float(text)
    except ValueError:
        return {"pga": "PGA", "pgv": "PGV"}.get(text.lower(), text.lower())
