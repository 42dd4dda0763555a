"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import gmcore as gm
from tests.support import ROOT, named

PAGES = {path.name: path for path in [*sorted(ROOT.glob("README*.md")), *sorted(ROOT.glob("docs/*.md"))]}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(name), re.MULTILINE | re.DOTALL)


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "python")])
def test_the_python_examples_print_sound_values_and_what_they_promise(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = []
    for code in blocks(name, "python"):
        exec(code, {"print": lambda *values: printed.append(" ".join(map(str, values)))})
        for promised in re.findall(r"# prints (.+?)(?::|$)", code, re.MULTILINE):
            assert any(line.startswith(promised) for line in printed), promised
    assert printed
    for line in printed:
        assert line
        assert not re.search(r"\b(nan|inf)\b|^None|object at 0x", line) or name == "liquefaction.md", (
            line
        )  # FL may be NaN


def test_the_shell_examples_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("commands.md", "sh")[0].splitlines():
        program, *arguments = shlex.split(line)
        if program == "printf":
            Path(arguments[-1]).write_text(arguments[0].replace("\\n", "\n"))
        else:
            status, _, said = command(*arguments)
            assert status == 0, said


def test_the_scenario_example_runs():
    scenario = gm.scenario.read_scenario(named(blocks("formats.md", "toml")[0]))
    assert len(gm.scenario.run(scenario).usable) == 4


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_to_files_and_headings(name):
    for file, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", text(name)):
        target = PAGES[name].parent / file
        assert target.exists(), file
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in target.read_text(encoding="utf-8").lower(), anchor
