"""Record what this checkout promises to every later release, for tests/promises to hold them to.

Check out the released commit, and from its root run `python -m scripts.record_release`. Commit the
new folder in tests/promises/released/, and never change it afterwards. Before the release, add any
new mode to release/programs.py, and any new key or kind of stored data to release/invented.py.
"""

import argparse
import dataclasses
import gzip
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import outbreakgraph as og
from outbreakgraph.graph.server import LocalServer
from scripts.release import interface, invented, programs, results, stored
from tests.support import WebServer

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "promises" / "released"
# The rest of a home's server is logs, settings that hold paths, and the password with the system
# database that knows it. All are made again at the next start.
DATABASE = ["neo4j/data/databases/neo4j", "neo4j/data/transactions/neo4j"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="HEAD", help="whose package this checkout has")
    commit = git("rev-parse", "--short=7", parser.parse_args().commit)
    target = RELEASED / commit
    if target.exists():
        sys.exit(f"{commit} is recorded already, and a record is never changed.")
    if git("diff", "--name-only", commit, "--", "outbreakgraph"):
        sys.exit(f"The package here differs from that of {commit}. Check that commit out first.")
    os.environ.pop("NEO4J_URI", None)  # it would lead to someone's own database
    with tempfile.TemporaryDirectory() as scratch:
        record = Path(scratch, "record")
        invented.write_files(record / "files")
        check_every_key_is_used(record / "files")
        write_json(record / "python.json", interface.python_interface())
        write_json(record / "commands.json", interface.commands())
        write_json(record / "names.json", interface.named_choices())
        home = Path(scratch, "home")
        try:
            with WebServer() as web, og.connect(home) as graph:
                stored.copy_files(record / "files", Path(scratch, "work"), web)
                record_use(graph, Path(scratch, "work"), record)
        finally:
            LocalServer(home).stop()
        shutil.copytree(record, target)
    print(f"Recorded {target.relative_to(ROOT)}.")


def record_use(graph: og.Graph, folder: Path, record: Path) -> None:
    """Use the release as its user would, and keep what it stores and returns."""

    def shapes(lines: list[str]) -> dict[str, Any]:
        return {line: results.shape(results.run(line, graph, folder)) for line in lines}

    def values(lines: list[str]) -> dict[str, Any]:
        return {line: results.values(results.run(line, graph, folder)) for line in lines}

    write_json(record / "shapes-building.json", shapes(programs.BUILDING))
    fit = results.run(programs.FIT, graph, folder).parameters.attrs["fit"]
    shutil.copytree(graph.home / "fits", record / "fits", ignore=shutil.ignore_patterns("*.lock"))
    write_json(record / "values-fit.json", values(programs.fit_tables(fit)))
    write_json(record / "shapes-reading.json", shapes(programs.reading(fit)))
    write_json(record / "values-stored.json", values(programs.NUMBERS))
    record_database(graph, record)
    further = [programs.FURTHER_LOAD, *programs.NUMBERS_AFTER_FURTHER_LOAD]
    write_json(record / "values-further.json", values(further))
    write_json(record / "shapes-last.json", shapes(programs.LAST))


def record_database(graph: og.Graph, record: Path) -> None:
    """Its contents, a backup of it, and its own files."""
    contents = json.dumps(stored.contents(graph))
    (record / "contents.json.gz").write_bytes(gzip.compress(contents.encode(), mtime=0))
    LocalServer(graph.home).stop()
    backup = ["db", "backup", str(record / "backup.zip"), "--home", str(graph.home)]
    subprocess.run([sys.executable, "-m", "outbreakgraph", *backup], cwd=ROOT, check=True)
    LocalServer(graph.home).stop()
    with tarfile.open(record / "home.tar.xz", "w:xz") as archive:
        for part in DATABASE:
            archive.add(graph.home / part, part, filter=without_owner)


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def check_every_key_is_used(files: Path) -> None:
    """A key that the recorded files lack would not be held to the promise."""
    scenario = tomllib.loads((files / "scenario.toml").read_text(encoding="utf-8"))
    disease = tomllib.loads((files / "disease.toml").read_text(encoding="utf-8"))
    changes = [key for change in scenario["places"].values() for key in change]
    for cls, used in ((og.Scenario, scenario), (og.Disease, disease), (og.PlaceChange, changes)):
        for field in dataclasses.fields(cls):
            if field.name not in used:
                sys.exit(f"Use {cls.__name__}'s {field.name} in scripts/release/invented.py.")


def write_json(path: Path, entries: dict[str, Any]) -> None:
    """An entry a line, so that a search finds each whole."""
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def git(*arguments: str) -> str:
    return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True).strip()


if __name__ == "__main__":
    main()
