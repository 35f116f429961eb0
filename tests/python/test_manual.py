"""The manual's commands work, its generated pages are current, and its links lead somewhere."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, wdm, write

DOCS = ROOT / "docs"


def test_the_tutorial():
    text, script, shown = (DOCS / "tutorial.md").read_text(), "", ""
    for name, language, block in re.findall(r"(?s)(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", text):
        if language in ("csv", "yaml"):
            write(name, block)
        elif language == "sh":
            shown += subprocess.run(
                ["sh", "-ec", block.replace("python3", sys.executable)], check=True, text=True,
                stdout=subprocess.PIPE, env={**os.environ, "PATH":
                                             f"{BUILD}:{os.environ['PATH']}"}).stdout
        elif language == "python":
            script += block
    exec(script, {})
    assert "8 nodes, 11 links" in shown and "140 runs" in shown
    assert "Where it blocks" in Path("region.html").read_text() and Path("blocking.pdf").exists()


def test_the_decision_that_is_worked_by_hand():
    request = json.loads(wdm("trace", DOCS / "examples/front.yaml", "--run", 0).out.splitlines()[1])
    assert sum(request["front"], []) == pytest.approx([1, 1, 0.5, 2, 0.3, 3, 0.2, 5])
    assert request["region"] == "A" and request["lightpaths"][0]["nodes"][1] == "a"


def test_the_references_are_current(monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "tools")
    import reference
    assert reference.commands() == (DOCS / "commands.md").read_text(), "run scripts/docs reference"
    assert reference.python_api() == (DOCS / "python-api.md").read_text()


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *DOCS.glob("*.md")]:
        prose = re.sub(r"(?s)```.*?```", "", page.read_text())
        for link in re.findall(r"\]\((?!http)([^)]+)\)", prose):
            target, _, anchor = link.partition("#")
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text()) if anchor else []
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-")
                for h in headings], (page.name, anchor)


@pytest.mark.parametrize("path",
                         sorted((ROOT / "configs").glob("[!n]*/*.yaml")) + sorted(
                             (ROOT / "configs").glob("*.yaml")), ids=lambda path: path.stem)
def test_each_shipped_study_plans_without_a_warning(path):
    assert wdm("plan", path, "--list").err == ""
