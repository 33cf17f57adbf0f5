"""The commands and Python in the docs are run, in order, on the files that the docs have you type.

A block after "Save this as `NAME`" is saved as that. Blocks in `sh` or `python` run;
those in `console` or `text` are only shown, because they need a terminal, a network or hours.
"""

import os
import re
import shlex
import sys
from pathlib import Path

import pytest

from outbreakgraph.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(
    r"(?:Save (?:this|it) as `([^`]+)`[^`]*?)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE
)


def follow(page, monkeypatch):
    for name, language, text in BLOCK.findall(page.read_text()):
        if name:
            Path(name).write_text(text)
        elif language == "python":
            exec(text, {})
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                monkeypatch.setattr(
                    sys, "argv", shlex.split(os.path.expandvars(line), comments=True)
                )
                with pytest.raises(SystemExit) as ended:
                    main()
                assert (line, ended.value.code) == (line, 0)


@pytest.fixture
def shell(monkeypatch, tmp_path, data):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OUTBREAKGRAPH_DATA", str(data))
    return lambda graph: monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(graph.home))


def test_the_tutorial_works_from_an_empty_database(before_the_sample, shell, monkeypatch, capsys):
    shell(before_the_sample)
    follow(ROOT / "docs" / "tutorial.md", monkeypatch)
    assert Path("kenya.html").stat().st_size > 1e6 and "Kenya" in capsys.readouterr().out


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if p.stem != "tutorial" and re.search("```(sh|python)\n", p.read_text())],
    ids=lambda p: p.name,
)
def test_the_examples_work_on_the_sample(sample, shell, monkeypatch, page):
    shell(sample)
    follow(page, monkeypatch)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
