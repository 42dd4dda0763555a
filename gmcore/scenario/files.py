"""The scenario file: TOML that holds all that is needed to repeat a run, records included."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from gmcore.emp import PAPER
from gmcore.errors import InputError, located, reopening
from gmcore.io import documents
from gmcore.io.output import as_path, save
from gmcore.io.sources import Readable, as_file
from gmcore.language import message
from gmcore.public import public
from gmcore.scenario.definition import Scenario
from gmcore.scenario.sources.lists import SOURCES
from gmcore.site.files import profile_data, profile_from_data
from gmcore.site.lists import METHODS

# Version 3 lacks the sources "recipe" and "scaled", the foundation, a law's z1400 and cautions, the closing line,
# the ground of coefficients and the magnitude and site of a target.
# Version 2 also lacks the sources "law" and "design", and the boring.
# Version 1 also lacks cautions, a fault's name and a synthesis's scale.
FORMAT = 4
_KIND, _DEEP = "scenario", "deep"  # the second is the key of a source's own profile
_UNITS = message(
    "Units: gal, s, Hz; source and path in km, moment in N m; soil in m, m/s, t/m3; strain and damping as fractions."
)


def key_of(value: object, kinds: Mapping[str, Any]) -> str:
    """What a file calls the kind of a source or of a method."""
    keys = {kind: key for key, kind in kinds.items()}
    if type(value) not in keys:
        raise InputError("A scenario with a {name} of your own cannot be saved.", name=type(value).__name__)
    return keys[type(value)]


def variant(value: object, kinds: dict[str, Any]) -> dict[str, Any]:
    """A source or a method as a table that names its kind. The paper's coefficients are left out."""
    parts = {key: part for key, part in vars(value).items() if not (key == "coefficients" and part == PAPER)}
    grounds = {_DEEP: profile_data(parts[_DEEP])} if parts.get(_DEEP) else {}
    return {"kind": key_of(value, kinds), **parts, **grounds}


def from_variant(table: dict[str, Any], kinds: dict[str, Any]) -> object:
    kind, grounds = kinds[documents.choose(table, "kind", kinds)], {}
    if _DEEP in table and _DEEP in kind.__dataclass_fields__:
        grounds[_DEEP] = profile_from_data(documents.typed(_DEEP, table.pop(_DEEP), dict))
    return documents.build(kind, table, **grounds)


def scenario_bytes(scenario: Scenario) -> bytes:
    # The source comes last, since it may hold the samples of records.
    content = {key: value for key, value in vars(scenario).items() if key != "source"}
    content |= {
        "method": variant(scenario.method, METHODS),
        "profile": scenario.profile and profile_data(scenario.profile),
    }
    return documents.dump(_KIND, FORMAT, {**content, "source": variant(scenario.source, SOURCES)}, _UNITS)


@public
def write_scenario(scenario: Scenario, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Save a scenario as TOML that holds all that is needed to repeat its run, records included.

    Args:
        scenario: The scenario.
        path: The file to write.
        overwrite: Whether to replace a file that exists.
    """
    save({as_path(path): scenario_bytes(scenario)}, overwrite)


@public
def read_scenario(source: Readable) -> Scenario:
    """Read a saved scenario. An unknown key, a value of the wrong type, or a later format is refused by name.

    Args:
        source: The path or open file of what `write_scenario` or the Scenario page saved.

    Returns:
        The scenario, ready for `run`.
    """
    file = as_file(source)
    with located(file.name), reopening():
        content = documents.load(file.read(), _KIND, FORMAT, closed_from=4)
        documents.check_keys(content, Scenario.__dataclass_fields__, ["source"])
        readers: dict[str, Callable[[dict[str, Any]], object]] = {
            "source": partial(from_variant, kinds=SOURCES),
            "method": partial(from_variant, kinds=METHODS),
            "profile": profile_from_data,
        }
        ready = {}
        for key, read in readers.items():
            if key in content:
                table = documents.typed(key, content.pop(key), dict)
                with located(key):
                    ready[key] = read(table)
        return documents.build(Scenario, content, **ready)
