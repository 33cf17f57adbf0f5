"""Today's code on `world`, against the first release on `openflights`, in alternating turns."""

import io
import os
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Row, command, duration
from outbreakgraph.graph.server import LocalServer

RELEASE = "ba7f5a5"
ROOT = Path(__file__).parents[1]
DEMO_TURNS, RISK_TURNS = 1, 7


def unpack_release(folder: Path) -> Path:
    archive = ["git", "-C", str(ROOT), "archive", RELEASE, "outbreakgraph"]
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(archive))) as files:
        files.extractall(folder, filter="data")
    return folder


def seconds(code: Path, home: Path, *arguments: str) -> float:
    os.chdir(code)  # `python -m` looks here first
    return command(*arguments, "--home", home).seconds


def run() -> Iterator[Row]:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-bench-") as name:
        folder = Path(name).resolve()
        versions = {"then": unpack_release(folder / "release"), "now": ROOT}
        demo: dict[str, list[float]] = {version: [] for version in versions}
        risk: dict[str, list[float]] = {version: [] for version in versions}
        try:
            for turn in range(DEMO_TURNS):
                for version, code in versions.items():
                    home = folder / f"{version}-{turn}"
                    demo[version].append(seconds(code, home, "demo", "--no-ui"))
                    LocalServer(home).stop()
            for _ in range(RISK_TURNS):
                for version, code in versions.items():
                    home = folder / f"{version}-0"
                    risk[version].append(seconds(code, home, "risk", "--date", "2020-02-22"))
        finally:
            os.chdir(ROOT)
            for home in folder.glob("*-*"):
                LocalServer(home).stop()
    yield _row("`demo`", demo, 1.33, "From an empty home, the database's start included")
    yield _row("One day's `risk`", risk, 1, "Start-up included, with the server up")


def _row(what: str, times: dict[str, list[float]], most: float, method: str) -> Row:
    then, now = min(times["then"]), min(times["now"])
    return Row(
        f"{what}, over the release's",
        f"≤ {most:g}",
        f"{now / then:.2f} ({duration(now)} against {duration(then)})",
        now / then <= most,
        f"{method}; `{RELEASE}` loads only `openflights`",
    )
