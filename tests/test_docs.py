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
def test_the_python_examples_run_and_print_numbers(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for code in blocks(name, "python"):
        exec(code, {})
    assert re.search(r"\d", capsys.readouterr().out)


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
