"""Every test here runs once for each folder in released/, which scripts/record_release.py wrote.

A failure means that the package must change, or migrate. The folders are never edited.
"""

import gzip
import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from scripts.release import results, stored
from tests.promises import breaks

RELEASED = sorted(path for path in Path(__file__).with_name("released").iterdir() if path.is_dir())


@dataclass(frozen=True)
class Release:
    path: Path

    def recorded(self, name):
        return json.loads((self.path / f"{name}.json").read_text(encoding="utf-8"))

    def contents(self):
        return json.loads(gzip.decompress((self.path / "contents.json.gz").read_bytes()))

    def broken_shapes(self, name, graph, folder):
        """Run the recorded lines in order, and list what their results now lack."""
        found = []
        for line, shape in self.recorded(f"shapes-{name}").items():
            found += breaks.in_shape(line, shape, results.shape(results.run(line, graph, folder)))
        return found

    def changed_values(self, name, graph, folder):
        """Run the recorded lines in order, and list the columns whose values now differ."""
        found = []
        for line, table in self.recorded(f"values-{name}").items():
            found += breaks.in_values(line, table, results.values(results.run(line, graph, folder)))
        return found


@pytest.fixture(scope="module", params=RELEASED, ids=lambda path: path.name)
def release(request):
    return Release(request.param)


@pytest.fixture
def files(release, tmp_path, web):
    """A folder with the files that the release's user wrote, whose downloads are being served."""
    stored.copy_files(release.path / "files", tmp_path / "files", web)
    return tmp_path / "files"
