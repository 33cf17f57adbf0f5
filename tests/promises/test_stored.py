"""What a release stored opens whole: its database in place, its backup and its fit."""

import shutil
import tarfile
from types import SimpleNamespace

import pytest

import outbreakgraph as og
from outbreakgraph.graph.server import LocalServer
from scripts.release import stored
from tests.promises import breaks

pytestmark = pytest.mark.xdist_group("released")


@pytest.fixture(scope="module", autouse=True)
def _built_in_server():
    """A home folder is opened by the built-in server, even when other tests use a container."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("NEO4J_URI", raising=False)
        yield


@pytest.fixture(scope="module")
def opened(release, new_home):
    """The release's home folder in place, and what it held before any test could add to it."""
    home = new_home()
    with tarfile.open(release.path / "home.tar.xz") as archive:
        archive.extractall(home, filter="data")
    shutil.copytree(release.path / "fits", home / "fits")
    with og.connect(home) as graph:
        yield SimpleNamespace(graph=graph, contents=stored.contents(graph))
    LocalServer(home).stop()


def store_format(contents):
    (store,) = [node for node in contents["nodes"] if "Store" in node["labels"]]
    return store["properties"]["format"]


def test_the_database_keeps_every_node_relationship_and_property(release, opened):
    assert list(breaks.in_contents(release.contents(), opened.contents)) == []
    assert store_format(opened.contents) >= store_format(release.contents())


def test_the_database_gives_the_recorded_cases_and_risks(release, opened, files):
    assert release.changed_values("stored", opened.graph, files) == []


def test_every_result_keeps_its_columns_and_attrs(release, opened, files):
    assert release.broken_shapes("reading", opened.graph, files) == []


def test_the_sources_are_known_to_be_loaded_already(opened, files):
    result = og.sync(opened.graph, files / "sources.toml")
    assert "failed" not in set(result["status"]), result["message"].tolist()
    assert result[["added", "changed"]].sum().tolist() == [0, 0]


def test_a_further_load_adds_to_what_was_stored(release, opened, files):
    assert release.changed_values("further", opened.graph, files) == []


def test_the_backup_restores_whole(release, new_home, cli, files):
    home = new_home()
    done = cli("db", "restore", release.path / "backup.zip", home=home)
    assert done.returncode == 0, done.stderr
    with og.connect(home) as graph:
        assert list(breaks.in_contents(release.contents(), stored.contents(graph))) == []
        assert release.changed_values("stored", graph, files) == []
        assert release.changed_values("further", graph, files) == []
    LocalServer(home).stop()


def test_the_fit_gives_the_recorded_tables(release, tmp_path):
    shutil.copytree(release.path / "fits", tmp_path / "fits")
    assert release.changed_values("fit", og.Graph(tmp_path), tmp_path) == []
