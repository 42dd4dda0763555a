"""The library's reference, by pdoc, from the docstrings: `./run docs`."""

import sys
from types import ModuleType

from pdoc.__main__ import cli

import gmcore


def load_names(module: ModuleType) -> None:
    """pdoc does not see a name that loads on first use."""
    for name in module.__all__:
        setattr(module, name, getattr(module, name))


def main() -> None:
    load_names(gmcore)
    load_names(gmcore.attenuation)
    load_names(gmcore.emp)
    hidden = ["!gmcore.ground.liquefaction", "!gmcore.site.misfit"]  # modules that are named as public functions are
    cli(["gmcore", *hidden, "--docformat", "google", "--no-show-source", *sys.argv[1:]])


if __name__ == "__main__":
    main()
