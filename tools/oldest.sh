#!/usr/bin/env bash
# Run the tests with the oldest versions that the bounds in pyproject.toml allow. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"${PYTHON:-python3}" - >"$work/oldest.txt" <<'END'
import re, tomllib
project = tomllib.load(open("pyproject.toml", "rb"))["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["obspy"] + extras["test"]:
    print(re.sub(r"\[.*\]", "", requirement).replace(">=", "=="))
END
"${PYTHON:-python3}" -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet --constraint "$work/oldest.txt" -e '.[obspy,test]'
"$work/venv/bin/python" -m pytest -n auto --maxprocesses 4 --dist loadfile --slow "$@"
