"""`gmcore derive-damping`: the table behind AMRS-B's other dampings, as in gmcore/data/amrs_damping.json."""

import json
from argparse import ArgumentParser, Namespace

from gmcore.cli import common
from gmcore.emp.derived_laws import damping_table
from gmcore.io.output import save


def add_arguments(parser: ArgumentParser) -> None:
    common.add_output(parser, "the JSON file to write", ".json", required=True)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    with common.progress_bar("Simulating") as progress:
        text = json.dumps(damping_table(progress)).replace("], ", "],\n ")
    save({options.output: f"{text}\n".encode()}, options.force)
    return 0
