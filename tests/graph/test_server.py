"""The life of a real server. Each start takes seconds, so these tests share one home."""

import datetime as dt
import json
import os
import socket
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import psutil
import pytest

import outbreakgraph as og
from outbreakgraph.graph.jars import installation
from outbreakgraph.graph.server import LocalServer
from outbreakgraph.places.countries import countries
from tests.support import contents, cypher, free_port, wait_for


@pytest.fixture(scope="module")
def server(new_home):
    server = LocalServer(new_home("Zoë's 李 50% $HOME"))
    yield server
    server.stop()


@pytest.fixture(scope="module")
def flu(server, tmp_path_factory):
    """A route and a revised report. Loaded once, since a server that has just started is slow to load."""
    folder = tmp_path_factory.mktemp("flu")
    with og.connect(server.home) as graph:
        for name, text in [
            ("air.csv", "origin,destination,passengers\nFCO,MAD,5"),
            ("flu.csv", "place,date,total_cases\nItaly,2019-03-01,5"),
            ("flu.csv", "place,date,total_cases\nItaly,2019-03-01,6"),
        ]:
            (folder / name).write_text(text)
            og.load(graph, folder / name)
        yield graph


def settings_of(server):
    address = server.start()
    return {"NEO4J_URI": address.uri, "NEO4J_PASSWORD": address.password}


def test_commands_that_start_at_once_share_one_private_server(server, cli, tmp_path):
    cache = tmp_path / "José Pérez 李 🦠 100% #1"
    cache.mkdir()
    (cache / installation().name).symlink_to(installation())
    assert "stopped" in cli("db", "status", home=server.home).stdout
    with ThreadPoolExecutor(2) as pool:
        runs = list(
            pool.map(
                lambda _: cli(
                    "db", "env", "--format", "json", home=server.home, OUTBREAKGRAPH_CACHE=cache
                ),
                range(2),
            )
        )
    assert [run.returncode for run in runs] == [0, 0] and runs[0].stdout == runs[1].stdout
    listening = {
        c.laddr.ip for c in server.process().net_connections() if c.status == psutil.CONN_LISTEN
    }
    assert listening <= {"127.0.0.1", "::ffff:127.0.0.1"} and listening
    password = server.folder / "password"
    assert password.read_text() == json.loads(runs[0].stdout)["NEO4J_PASSWORD"]
    assert password.stat().st_mode & 0o077 == 0
    assert json.loads(cli("db", "status", "--format", "json", home=server.home).stdout)[
        "gds"
    ].startswith("2.13")


def test_killing_the_loader_or_the_server_in_mid_load_loses_nothing(server, flu, write):
    graph = flu
    before = contents(graph)
    grid = pd.MultiIndex.from_product(
        [list(countries())[:25], pd.date_range("2020-01-01", periods=1000)]
    )
    large = write(
        "large.csv", pd.Series(1, grid.rename(["place", "date"]), name="total_cases").to_csv()
    )
    command = [sys.executable, "-m", "outbreakgraph", "load", large, "--home", server.home]
    command += ["--outbreak", "flu"]
    is_writing = "SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery STARTS WITH '// Store new reports' RETURN 1"

    with subprocess.Popen(command) as loader:
        wait_for(lambda: cypher(graph, is_writing))
        loader.kill()
    wait_for(lambda: not cypher(graph, is_writing))
    assert contents(graph) == before

    old_port = int(server.address().uri.rpartition(":")[2])
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as loader:
        wait_for(lambda: cypher(graph, is_writing))
        server.process().kill()
        said = loader.communicate()[1]
    assert loader.returncode == 1 and "Run the command again" in said and "Traceback" not in said

    # It comes back though its process id now belongs to another program, and its port is taken.
    (server.folder / "server.pid").write_text(str(os.getpid()))
    with socket.create_server(("127.0.0.1", old_port)):
        assert contents(graph) == before
    assert og.load(graph, large, outbreak="flu")["added"].sum() == 25_000
    og.undo(graph)


def test_a_backup_restores_whole_and_what_it_replaces_is_kept(server, flu, cli, write, tmp_path):
    graph = flu
    saved, fit = contents(graph), server.home / "fits" / "0a.npz"
    fit.parent.mkdir()
    fit.write_bytes(b"a fit")
    assert cli("db", "backup", "saved.zip", home=server.home).returncode == 0
    cypher(graph, "MATCH (r:Report) SET r.total_cases = 99")
    fit.unlink()

    whole = (tmp_path / "saved.zip").read_bytes()
    with zipfile.ZipFile(tmp_path / "newer.zip", "w") as archive:
        archive.writestr("outbreakgraph.json", '{"format": 99}')
    middle = len(whole) // 2
    for name, cause in [
        (write("cut.zip", whole[:middle]), "damaged"),
        (write("flipped.zip", whole[:middle] + b"garbage" + whole[middle + 7 :]), "damaged"),
        ("newer.zip", "newer"),
    ]:
        done = cli("db", "restore", name, "--yes", home=server.home)
        assert done.returncode == 2 and cause in done.stderr
    assert "--yes" in cli("db", "restore", "saved.zip", home=server.home).stderr
    assert og.cases(graph)["total_cases"].tolist() == [99]

    assert cli("db", "restore", "saved.zip", "--yes", home=server.home).returncode == 0
    assert contents(graph) == saved and fit.read_bytes() == b"a fit"
    og.undo(graph)
    assert og.cases(graph)["total_cases"].tolist() == [5]
    (kept,) = (server.home / "backups").iterdir()
    assert zipfile.ZipFile(kept).namelist() == ["outbreakgraph.json", "neo4j.dump"]


def test_an_outside_servers_faults_each_say_what_to_do(server, cli, tmp_path):
    good = settings_of(server)
    assert cli("datasets", home=tmp_path / "unused", **good).returncode == 0
    assert not (tmp_path / "unused").exists()
    for change, status, advice in [
        ({"NEO4J_PASSWORD": "wrong"}, 1, "Check NEO4J_USERNAME and NEO4J_PASSWORD"),
        ({"NEO4J_URI": f"bolt://127.0.0.1:{free_port()}"}, 1, "Check that it is running"),
        ({"NEO4J_DATABASE": "nope"}, 1, "Check NEO4J_DATABASE"),
        ({"NEO4J_URI": "http://127.0.0.1:1"}, 2, "not a Bolt address"),
    ]:
        done = cli("datasets", **good | change)
        assert (done.returncode, advice in done.stderr, "Traceback" in done.stderr) == (
            status,
            True,
            False,
        )
    assert cli("db", "stop", **good).returncode == 2


def test_an_older_format_is_migrated_when_opened(small, write):
    before = og.risk(small)
    cypher(small, "DROP INDEX route_period")
    cypher(small, "MATCH (n:Loading|Vintage|AddedFacts) DELETE n")
    cypher(small, "MATCH (r:Report) REMOVE r.as_of, r.load")
    cypher(
        small,
        """MATCH (s:Store), (n:Network) SET s.format = 1
        REMOVE n.period_firsts, n.period_lasts, n.period_routes, n.period_carried_from""",
    )
    with og.connect(small.home) as reopened:
        assert cypher(reopened, "MATCH (s:Store) RETURN s.format") == [(3,)]
        assert ("route_period",) in cypher(reopened, "SHOW INDEXES YIELD name")
        assert og.risk(reopened).equals(before)
        assert len(og.query(reopened, saved="busiest-airports")) == 5

        assert sorted(og.history(reopened)["files"]) == ["air.csv", "flu.csv"]
        assert og.risk(reopened, as_of=dt.date.today()).equals(before)
        og.load(reopened, write("flu.csv", "place,date,total_cases\nItaly,2020-02-22,1100"))
        assert og.history(reopened, place="Italy")["change"].tolist() == [100]
        og.undo(reopened)
        assert og.risk(reopened).equals(before)
        with pytest.raises(og.InputError, match="earlier release"):
            og.undo(reopened)


def test_a_newer_format_is_refused_untouched(small, write):
    cypher(small, "MATCH (s:Store) SET s.format = 4")
    try:
        before = contents(small)
        for attempt in (lambda: og.connect(small.home), lambda: og.remove(small, outbreak="flu")):
            with pytest.raises(og.DatabaseError, match="format 4, from a newer outbreakgraph"):
                attempt()
        assert contents(small) == before
    finally:
        cypher(small, "MATCH (s:Store) SET s.format = 3")


def test_a_lost_password_is_replaced_and_a_server_without_gds_says_so(server, flu, cli):
    assert cli("db", "stop", home=server.home).returncode == 0 and server.process() is None
    (server.folder / "password").unlink()
    (server.folder / "conf" / "extra.conf").write_text("dbms.security.procedures.allowlist=none")
    outside = settings_of(server)
    assert "Spain" in cli("risk", **outside).stdout
    done = cli("centrality", **outside)
    assert (
        done.returncode == 1 and "no Graph Data Science" in done.stderr and "Install" in done.stderr
    )
