"""The cost of starting, against `import numpy`."""

import subprocess
import sys
from functools import partial

from benchmarks._tools import ratio


def python(*arguments):
    return partial(subprocess.run, [sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)


def run():
    starts = {"import gmcore": python("-c", "import gmcore"), "gmcore --help": python("-m", "gmcore", "--help")}
    for name, start in starts.items():
        yield ratio(f"{name} / import numpy", start, python("-c", "import numpy"), at_most=2)
