"""Change each coefficient and sign of the models' formulas in turn, and list the changes that no test notices.

    python tools/mutate.py [PART OF A FILE'S NAME ...]

A coefficient is a number with a decimal point, and is made 10% larger; a sign is a + or a - between two terms.
The work is done on a copy of the project.
"""

import ast
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
# A file, the functions and constants in it that hold formulas, and the tests that must notice.
FORMULAS = (
    ("attenuation/laws/goto", "epicentral_radius __call__ LAWS", "attenuation/test_laws"),
    ("attenuation/laws/kanai", "_pgv", "attenuation/test_laws"),
    ("attenuation/laws/si_midorikawa", "_PGA_TERMS _PGV_TERMS _pga _rock_pga _pgv", "attenuation/test_laws"),
    ("attenuation/spectrum", "spectrum_terms bedrock_spectrum", "attenuation/test_laws"),
    ("ground/boring", "_SCALE softness", "ground/test_borings"),
    ("attenuation/peaks", "softness_factor", "ground/test_borings"),
    ("emp/coefficients", "PAPER pulses amplitude", "emp/test_emp_ib"),
    ("emp/coefficients", "ng beta0 beta1 beta", "emp/test_emp_iib"),
    ("emp/finite", "RUPTURE_SPEED CELL_MAGNITUDE cells arrivals pulses", "emp/test_emp_iib"),
    ("design/spectra", "LEVELS code_spectrum", "design/test_matching"),
    ("egf/synthesis", "slip_filter delays terms operator", "egf/test_egf"),
    ("site/methods", "MODULI ratio_for effective_ratio", "site/test_propagation"),
    ("site/soil", "at CLAY SAND GRAVEL", "site/test_propagation"),
    ("site/waves", "__init__ _sum strains", "site/test_propagation"),
    ("ratios/rules", "path q q_exponent vs", "ratios/test_ratios"),
    ("axes/principal", "radial_transverse", "axes/test_axes"),
    ("signal/intensity", "_HIGH_CUT _HELD_FOR _gain intensity_of intensity_from_pgv CLASS_LIMITS",
     "signal/test_measures"),
    ("signal/scalars", "_SI_PERIODS equivalent_duration spectrum_intensity", "signal/test_measures"),
)  # fmt: skip


def name_of(node: ast.AST) -> str | None:
    if isinstance(node, ast.Assign | ast.AnnAssign):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        return getattr(target.elts[0] if isinstance(target, ast.Tuple) else target, "id", None)
    return node.name if isinstance(node, ast.FunctionDef) else None


def parts(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes of a formula, without its default arguments, its conditions and its checks of input."""
    if isinstance(node, ast.arguments | ast.Compare):
        return
    yield node
    if getattr(getattr(node, "func", None), "id", None) not in ("number", "numbers", "InputError"):
        for child in ast.iter_child_nodes(node):
            yield from parts(child)


def mutants(source: str, names: list[str]) -> Iterator[tuple[str, str]]:
    """Each change's description, and the source with it made."""
    tree = ast.parse(source)
    for node in dict.fromkeys(part for each in ast.walk(tree) if name_of(each) in names for part in parts(each)):
        if isinstance(node, ast.Constant) and isinstance(node.value, float) and node.value > 1e-20:
            field, changed = "value", 1.1 * node.value
        elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
            field, changed = "op", ast.Sub() if isinstance(node.op, ast.Add) else ast.Add()
        else:
            continue
        usual, text = getattr(node, field), ast.unparse(node)
        setattr(node, field, changed)
        yield f"line {node.lineno}: {text}", ast.unparse(tree)
        setattr(node, field, usual)


def passes(copy: Path, tests: str) -> bool:
    command = [sys.executable, "-m", "pytest", "-x", "--ff", f"tests/{tests}.py"]
    settings = {name: value for name, value in os.environ.items() if name not in ("CI", "GMCORE_RECORDS")}
    return not subprocess.run(command, cwd=copy, env=settings, capture_output=True).returncode


def main() -> int:
    tried = unnoticed = 0
    with TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(ROOT, Path(folder, "copy"), ignore=shutil.ignore_patterns(".*", "__pycache__")))
        for file, names, tests in FORMULAS:
            if sys.argv[1:] and not any(part in file for part in sys.argv[1:]):
                continue
            path = copy / f"gmcore/{file}.py"
            source = path.read_text(encoding="utf-8")
            if not passes(copy, tests):
                sys.exit(f"tests/{tests}.py fails without any change.")
            for change, text in mutants(source, names.split()):
                path.write_text(text, encoding="utf-8")
                tried += 1
                if passes(copy, tests):
                    unnoticed += 1
                    print(f"Not noticed: {file}.py, {change}", flush=True)
            path.write_text(source, encoding="utf-8")
    print(f"{tried - unnoticed} of {tried} changes were noticed.")
    return int(unnoticed > 0)


if __name__ == "__main__":
    sys.exit(main())
