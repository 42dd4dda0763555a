"""`gmcore app`: the dashboard, from an installed package or a checkout."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore.heap import keep_one_heap

_PACKAGE = Path(__file__).parents[1]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--sources", type=Path, metavar="PATH", help="a source model that serves all visitors")
    parser.add_argument("--ground", type=Path, metavar="PATH", help="J-SHIS's ground, likewise")
    parser.epilog = (
        "Streamlit's own flags are passed on: --server.port 8600 chooses the port, and "
        "--server.address 0.0.0.0 lets other machines in."
    )


def run(options: Namespace) -> int:
    keep_one_heap()
    from streamlit.web import cli

    if options.sources or options.ground:
        from gmcore.project import served

        served.name(options.sources, options.ground)

    installed = _PACKAGE / "_app" / "app.py"
    script = installed if installed.exists() else _PACKAGE.parent / "app.py"
    cli.main(["run", str(script), *options.rest], prog_name="gmcore app")
    return 0
