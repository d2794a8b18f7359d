"""Run the manual's examples: each page in an empty folder, its blocks in order.

A `python` block shares its names with the page's earlier ones. In a `console` block, each command after a
`$ ` must exit with 0. On the line before a block, `<!-- not run -->` skips it, and `<!-- file: NAME -->`
saves it under that name.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^(?:<!-- ([^\n]*?) -->\n+)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*<<-? ?'?(\w+)'?.*\n(?s:.*?)^\2$|(?:.*\\\n)*.*)", re.MULTILINE)
# The commands of the manual are those of the Python that runs the tests.
PRELUDE = 'python() { "$PYTHON" "$@"; }; lrp2e() { python -m lrp2e "$@"; }\n'

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")


def examples(text):
    return [
        (marker, language, body)
        for marker, language, body in BLOCK.findall(text)
        if marker != "not run" and (language in ("python", "console") or marker.startswith("file: "))
    ]


def run_page(text, name):
    names = {"__name__": "__main__"}
    for marker, language, body in examples(text):
        if marker.startswith("file: "):
            path = Path(marker.removeprefix("file: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, name, "exec"), names)
        else:
            for command, _ in COMMAND.findall(body):
                environment = {**os.environ, "PYTHON": sys.executable}
                done = subprocess.run(
                    PRELUDE + command, shell=True, capture_output=True, text=True, env=environment
                )
                assert done.returncode == 0, f"{name}: $ {command}\n{done.stdout}{done.stderr}"


PAGES = [*ROOT.glob("README.md"), *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page.read_text(encoding="utf-8"))], ids=lambda page: page.name
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    run_page(page.read_text(encoding="utf-8"), page.name)


def test_a_broken_example_is_noticed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError, match="cannot read"):
        run_page("```console\n$ true\n$ lrp2e solve \\\n    absent.json\n```\n", "page")
    with pytest.raises(NameError):
        run_page("<!-- not run -->\n```python\nx = 1\n```\n\n```python\nx\n```\n", "page")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_within_the_manual_lead_somewhere(page):
    targets = re.findall(r"\]\((?!\w+:)([^)#]+)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []
