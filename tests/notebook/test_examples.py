"""The notebooks in examples/ run, without Jupyter."""

import ast
import json

import pytest

from tests.support import ROOT

NOTEBOOKS = sorted(ROOT.glob("examples/*.ipynb"))


def test_each_paper_has_one():
    assert len(NOTEBOOKS) == 5


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_it_is_kept_without_outputs_and_each_cell_shows_something(path):
    names = {}
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            assert (cell["outputs"], cell["execution_count"]) == ([], None)
            *statements, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(statements, []), path.name, "exec"), names)
            assert eval(compile(ast.Expression(last.value), path.name, "eval"), names) is not None
