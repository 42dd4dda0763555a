"""Run the named benchmarks, or all. The exit status is 1 if one misses its target."""

import pkgutil
import sys
import warnings
from importlib import import_module
from pathlib import Path

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    known = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.name[0] != "_"]
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    met = [result.show() for name in sys.argv[1:] or known for result in import_module(f"benchmarks.{name}").run()]
    sys.exit(0 if all(met) else 1)
